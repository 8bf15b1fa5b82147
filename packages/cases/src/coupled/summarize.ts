import type { FieldValue } from '@schwarzkit/core';
import type { LinkReport } from '@schwarzkit/coupling';
import type { Case, Interface } from '../case/case.js';
import type { PieceAnswer } from '../pieces/figures.js';
import type { Joined } from '../pieces/final-answers.js';
import { evaluate } from '../run/figures.js';
import { underDomain } from '../run/places.js';
import type { CaseSummary, InterfaceSummary, SolveSummary } from '../run/summary.js';
import type { Assembly } from './assemble.js';
import type { CoupledOutcome } from './run-coupled.js';
import { solutionsAt } from './solutions.js';

/** What an interface is, and what its link has to say. */
export function describeInterface(given: Interface, report: LinkReport = {}): InterfaceSummary {
  const { between, joint, law } = given;
  const { flows, choices = [], crossing: _, diffusive: __, ...figures } = report;
  const asValue = (numbers: readonly number[]): FieldValue => (numbers.length === 1 ? numbers[0] : [...numbers]);
  return {
    ...{ between, type: joint.type, law: law.type },
    ...(flows && { flows: Object.fromEntries(Object.entries(flows).map(([name, flow]) => [name, asValue(flow)])) }),
    ...figures,
    choices,
  };
}

/** Adds to what diffuses through an interface what each side's velocity carries in at its last step. */
function withCarried(
  name: string,
  { participants }: Assembly,
  { links, records }: CoupledOutcome,
  joined: Joined,
): LinkReport {
  const report = links[name] ?? {};
  if (!report.flows || !report.diffusive) return report;
  let crossing = report.crossing ?? 0;
  const totals = Object.entries(report.flows).map(([domain, diffusing]): [string, number[]] => {
    const p = participants.findIndex((one) => one.name === domain);
    const solutions = joined.get(domain)?.solutions ?? (records[p] && participants[p].solutions(records[p]));
    const carried = [solutions?.[0].flows()[name] ?? 0].flat();
    for (const flow of carried) crossing += Math.abs(flow) / 2;
    return [domain, diffusing.map((flow, c) => flow + (carried[c] ?? 0))];
  });
  const flows = Object.fromEntries(totals);
  if (report.balance === undefined) return { ...report, flows };
  const [[, a], [, b]] = totals;
  return { ...report, flows, balance: Math.hypot(...a.map((flow, c) => flow + b[c])) / (crossing || 1) };
}

/** The last states that this rank has. */
export function answersOf({ members, participants, solvers }: Assembly, { records }: CoupledOutcome): PieceAnswer[] {
  return members.flatMap(({ domain, exact }, p) => {
    const record = records[p];
    return record
      ? { domain, exact, partOf: solvers[p].partOf, solutions: () => participants[p].solutions(record) }
      : [];
  });
}

/** The figures and the fields of each domain that has a state to show. */
export function evaluateMembers(
  { members, participants, solvers }: Assembly,
  { records, recorder }: CoupledOutcome,
  joined: Joined,
): ReturnType<typeof evaluate>[] {
  return members.flatMap(({ domain, exact }, p) => {
    const record = records[p];
    if (!record) return [];
    const { complex } = participants[p];
    const { figures, result } = underDomain(domain, 'discretization', () =>
      evaluate({
        domain,
        exact,
        complex,
        solutions: solutionsAt(participants[p], record, joined.get(domain.name)?.solutions),
        partOf: solvers[p].partOf,
      }),
    );
    for (const [field, peak] of recorder?.peaks[p] ?? []) figures[field] = { ...figures[field], peak };
    return [{ figures, result }];
  });
}

/** Puts the outermost iteration in the place of the domains' own, and adds the interfaces and the times. */
export function withCoupling(
  total: Omit<CaseSummary, 'domains'>,
  solves: ReadonlyMap<string, SolveSummary>,
  given: Case,
  assembly: Assembly,
  outcome: CoupledOutcome,
  joined: Joined,
): Omit<CaseSummary, 'domains'> {
  const { participants } = assembly;
  const { report, failure, recorder, reached } = outcome;
  const { method, iterations, history, ...outermost } = failure?.report ?? report ?? total;
  // The iteration on an interface answers for the accuracy of its domains' solves.
  const coupled = new Set(given.interfaces.flatMap(({ between }) => between));
  const [, short] =
    [...solves].find(([name, { reason }]) => reason === 'stopped' || (reason === 'round-off' && !coupled.has(name))) ??
    [];
  const reason = failure?.code ?? short?.reason ?? report?.reason ?? 'tolerance';
  const residual = Math.max(outermost.residual, short?.reason === 'round-off' ? short.residual : 0);
  const rateOf = ({ between }: Interface): number | undefined =>
    report?.contractions?.find(({ participants: set }) => between.every((name) => set.includes(name)))?.rate;
  const interfaces = given.interfaces.map((one): [string, InterfaceSummary] => [
    one.name,
    { ...describeInterface(one, withCarried(one.name, assembly, outcome, joined)), observedContraction: rateOf(one) },
  ]);
  const steps = Object.fromEntries(participants.map(({ name }, p) => [name, recorder?.steps[p] ?? 0]));
  return {
    ...total,
    ...{ converged: reason === 'tolerance', reason, method, iterations, residual, history },
    choices: [...(given.time?.choices ?? []), ...(report?.choices ?? []), ...total.choices],
    ...(report && { solves: Object.fromEntries(solves) }),
    ...(interfaces.length > 0 && { interfaces: Object.fromEntries(interfaces) }),
    ...(reached && { time: { reached: reached.time, windows: reached.windows, rejected: reached.rejected, steps } }),
  };
}
