import type { FieldValue, SolveReport } from '@schwarzkit/core';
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
}

/** How one linear system was solved. */
export interface SolveSummary extends SolveReport {
  /** Those that no Dirichlet condition fixes. */
  readonly unknowns: number;
  readonly subdomains: number;
  readonly seconds: SystemSolution['seconds'];
  /** ‖x − x*‖₂ / ‖x*‖₂ over the unknowns, where x* is from a direct solve. */
  readonly verify?: { readonly distance: number };
}

/** A solved case. Over several domains, counts and times are sums, and the residual and the distance the largest. */
export interface CaseSummary extends SolveSummary {
  /** By domain, then by field. */
  readonly domains: Readonly<Record<string, Readonly<Record<string, FieldSummary>>>>;
  /** Each domain's own solve, if there are several. */
  readonly solves?: Readonly<Record<string, SolveSummary>>;
}

/** The figures of a solve, in the order in which they are printed. */
export function summarize({ report, subdomains, seconds }: SystemSolution, unknowns: number): SolveSummary {
  const { converged, reason, method, iterations, residual, history, choices } = report;
  return { converged, reason, method, iterations, residual, history, unknowns, subdomains, choices, seconds };
}

/** One summary for solves that ran one after another. */
export function combine(byDomain: ReadonlyMap<string, SolveSummary>): SolveSummary & Pick<CaseSummary, 'solves'> {
  const solves = [...byDomain.values()];
  if (solves.length === 1) return solves[0];
  const sum = (of: (solve: SolveSummary) => number): number => solves.reduce((total, solve) => total + of(solve), 0);
  const most = (of: (solve: SolveSummary) => number): number => Math.max(...solves.map(of));
  return {
    ...solves[0],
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
    verify: solves[0].verify && { distance: most(({ verify }) => verify?.distance ?? 0) },
    solves: Object.fromEntries(byDomain),
  };
}

/** ‖x‖₂, scaled so that the squares neither overflow nor vanish. */
export function euclideanNorm(x: Float64Array): number {
  const scale = x.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return scale * Math.sqrt(x.reduce((sum, value) => sum + (value / scale) ** 2, 0));
}
