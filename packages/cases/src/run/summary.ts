import type { Choice, FieldValue, SolveReport } from '@schwarzkit/core';
import type { LinkReport } from '@schwarzkit/coupling';
import type { SystemSolution } from '../solver/index.js';

/** The figures of one field. Only a solved field, not a derived one, has flows and errors. */
export interface FieldSummary {
  readonly min: number;
  readonly max: number;
  readonly integral: FieldValue;
  readonly l2Norm: number;
  readonly l2Error?: number;
  readonly h1Error?: number;
  readonly probes: Readonly<Record<string, FieldValue | undefined>>;
  readonly flows?: Readonly<Record<string, FieldValue>>;
  /** In a transient run: the largest `max` of any step, and when it was first reached. */
  readonly peak?: { readonly value: number; readonly time: number };
}

/** One interface. In a transient run, its figures are of the last window. */
export interface InterfaceSummary extends Omit<LinkReport, 'flows' | 'choices' | 'crossing' | 'diffusive'> {
  readonly between: readonly [string, string];
  readonly type: string;
  readonly law: string;
  /** What enters each domain. */
  readonly flows?: Readonly<Record<string, FieldValue>>;
  /** The mean factor by which an iteration of its two domains reduced the residual, acceleration included. */
  readonly observedContraction?: number;
  /** The parameters of its transmission condition. */
  readonly choices: readonly Choice[];
}

/** How one domain or matrix was solved. */
export interface SolveSummary extends SolveReport {
  /** Those that no Dirichlet condition fixes. */
  readonly unknowns: number;
  readonly subdomains: number;
  readonly seconds: SystemSolution['seconds'];
  /** ‖x − x*‖₂ / ‖x*‖₂ over the unknowns, where x* is from an undivided direct solve; or why there is none. */
  readonly verify?: { readonly distance: number } | { readonly distance: null; readonly why: string };
  /** Of a domain that is solved more than once: how often, with how many matrices, in how many iterations. */
  readonly linearSolves?: { readonly count: number; readonly matrices: number; readonly iterations: number };
}

/** A solved case. Where domains iterate, the counts are that iteration's; otherwise they are summed over the domains. */
export interface CaseSummary extends SolveSummary {
  /** By domain, then by field. */
  readonly domains: Readonly<Record<string, Readonly<Record<string, FieldSummary>>>>;
  /** Each domain's own solve, if there are several. */
  readonly solves?: Readonly<Record<string, SolveSummary>>;
  readonly interfaces?: Readonly<Record<string, InterfaceSummary>>;
  /** Of a transient run. `rejected` counts the tries that step control turned down, and `steps` is by domain. */
  readonly time?: {
    readonly reached: number;
    readonly windows: number;
    readonly rejected: number;
    readonly steps: Readonly<Record<string, number>>;
  };
}

/** The figures of a solve, in the order in which they are printed. */
export function summarize({ report, subdomains, seconds }: SystemSolution, unknowns: number): SolveSummary {
  const { converged, reason, method, iterations, residual, history, choices } = report;
  return { converged, reason, method, iterations, residual, history, unknowns, subdomains, choices, seconds };
}

/** The largest distance, or the reason why one of them is unknown. */
export function worstCheck(checks: readonly SolveSummary['verify'][]): SolveSummary['verify'] {
  return checks.reduce((a, b) => (!a || (b && (b.distance ?? Infinity) > (a.distance ?? Infinity)) ? b : a), undefined);
}

/** One summary for solves that ran one after another. */
export function combine(byDomain: ReadonlyMap<string, SolveSummary>): SolveSummary & Pick<CaseSummary, 'solves'> {
  const solves = [...byDomain.values()];
  if (solves.length === 1) return solves[0];
  const sum = (of: (solve: SolveSummary) => number): number => solves.reduce((total, solve) => total + of(solve), 0);
  const most = (of: (solve: SolveSummary) => number): number => Math.max(...solves.map(of));
  return {
    ...(solves.find(({ converged }) => !converged) ?? solves[0]),
    method: [...new Set(solves.map(({ method }) => method))].join(', '),
    iterations: sum(({ iterations }) => iterations),
    residual: most(({ residual }) => residual),
    history: solves.flatMap(({ history }) => history),
    unknowns: sum(({ unknowns }) => unknowns),
    subdomains: sum(({ subdomains }) => subdomains),
    choices: [...byDomain].flatMap(([name, { choices }]) =>
      choices.map((choice) => ({ ...choice, what: `domains.${name}.solver.${choice.what}` })),
    ),
    seconds: {
      assemble: sum(({ seconds }) => seconds.assemble),
      setup: sum(({ seconds }) => seconds.setup),
      solve: sum(({ seconds }) => seconds.solve),
    },
    verify: worstCheck(solves.map(({ verify }) => verify)),
    linearSolves: undefined,
    solves: Object.fromEntries(byDomain),
  };
}

/** ‖x‖₂, scaled so that the squares neither overflow nor vanish. */
export function euclideanNorm(x: Float64Array): number {
  const scale = x.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return scale * Math.sqrt(x.reduce((sum, value) => sum + (value / scale) ** 2, 0));
}

export function relativeDistance(x: Float64Array, reference: Float64Array): number {
  return euclideanNorm(x.map((value, i) => value - reference[i])) / (euclideanNorm(reference) || 1);
}
