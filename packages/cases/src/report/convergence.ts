import type { SolveReport } from '@schwarzkit/core';
import type { Block, Curve } from '@schwarzkit/viewer';
import type { CaseSummary } from '../run/summary.js';

/** What a failed solve leaves, or more. */
export type Account = SolveReport & Partial<CaseSummary>;

const rounded = (rate: number): number => Number(rate.toPrecision(2));

/** The line that falls by `rate` in each iteration, as far as the history does. */
function rateLine(name: string, rate: number, history: readonly number[], colour: number): Curve[] {
  if (!(rate > 0 && rate < Infinity)) return [];
  const floor = history.reduce((least, value) => (value > 0 ? Math.min(least, value) : least), history[0]);
  const end = Math.min(
    history.length - 1,
    rate < 1 ? Math.log(floor / history[0]) / Math.log(rate) || Infinity : Infinity,
  );
  return [{ name, x: [0, end], y: [history[0], history[0] * rate ** end], style: 'dashed', colour }];
}

function plotOf(title: string, { method, history }: SolveReport, predicted: number, note?: string): Block[] {
  if (history.length === 0) return [];
  const y = { label: 'relative residual', log: true };
  const steps = history.length - 1;
  if (steps === 0 && history[0] < 1) {
    // With no iteration there is only the answer to show, beside the zero vector.
    const curves = [{ name: method, x: [0, 1], y: [1, history[0] || Number.EPSILON] }];
    return [
      {
        plot: { title, x: { label: 'no iteration', categories: ['zero', 'the answer'] }, y, curves },
        note: history[0] === 0 ? 'The residual is zero, and is drawn at round-off.' : note,
      },
    ];
  }
  const mean = (history[steps] / history[0]) ** (1 / steps);
  const curves = [
    { name: method, x: history.map((_, k) => k), y: history },
    ...rateLine(`mean rate ${rounded(mean)}`, steps > 1 ? mean : NaN, history, 6),
    ...rateLine(`predicted for plain sweeps, ${rounded(predicted)}`, steps > 0 ? predicted : NaN, history, 1),
  ];
  return [{ plot: { title, x: { label: 'iteration' }, y, curves }, note }];
}

/** The outermost iteration with the rate of its slowest interface, and each domain's own, if it has one. */
export function convergenceOf(account: Account): Block[] {
  const { interfaces = {}, solves = {}, time, method, history } = account;
  const slowest = Math.max(...Object.values(interfaces).map(({ predictedContraction = 0 }) => predictedContraction));
  // Jacobi takes two iterations to visit both sides in turn.
  const predicted = method === 'jacobi' ? Math.sqrt(slowest) : slowest;
  const inner = Object.entries(solves);
  // Domains that were solved one after another have no common iteration, only their histories end to end.
  const joined = inner.flatMap(([, solve]) => solve.history);
  const isJoined =
    inner.length > 0 && joined.length === history.length && joined.every((value, k) => value === history[k]);
  const own = inner.flatMap(([name, solve]) =>
    isJoined || solve.history.length > 2
      ? plotOf(`Within ${name}`, solve, NaN, solve.linearSolves && 'Its last solve.')
      : [],
  );
  const title = Object.keys(interfaces).length > 0 ? 'Between the domains' : 'Residual';
  return [...(isJoined ? [] : plotOf(title, account, predicted, time && 'The last time window.')), ...own];
}

/** A row for each domain's solve, unless the headline figures say it all. */
export function solvesOf(account: Account): Block[] {
  const { solves, domains = {} } = account;
  if (!solves && !account.linearSolves) return [];
  const all: [string | undefined, Account][] = solves
    ? Object.entries(solves)
    : [[Object.keys(domains).at(0), account]];
  const rows = all.map(([name, { method, unknowns, subdomains, linearSolves, iterations, residual }]) => [
    ...[name, method, unknowns, subdomains, linearSolves?.count, linearSolves?.iterations ?? iterations],
    Number(residual.toPrecision(2)),
  ]);
  return [
    {
      table: { head: ['Domain', 'Method', 'Unknowns', 'Subdomains', 'Linear solves', 'Iterations', 'Residual'], rows },
    },
  ];
}
