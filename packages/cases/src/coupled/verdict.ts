// A domain that is solved again and again goes on wherever round-off stops a solve. This is where that is judged.
import { SolveError } from '@schwarzkit/core';
import type { Case, Domain } from '../case/case.js';
import type { SolveSummary } from '../run/summary.js';
import { describeRoundOff, willDo } from '../solver/round-off.js';
import type { Assembly, Surroundings } from './assemble.js';
import type { CoupledOutcome } from './run-coupled.js';

/** The tolerance that the case gives to a domain's outermost iteration, if any. */
export function toleranceOf(given: Case, domain: Domain, nonlinear: boolean): number | undefined {
  return (nonlinear ? given.nonlinear : domain.solver.settings).tolerance;
}

/**
 * The outcome with each domain's own account settled. One that only sweeps has the coupling's residual, which includes
 * its iterate. One that round-off stopped, with no interface whose iteration would answer for it, gives a warning or a
 * failure.
 */
export function judged(
  given: Case,
  { members, participants, solvers }: Assembly,
  outcome: CoupledOutcome,
  onProgress: Surroundings['onProgress'],
): CoupledOutcome {
  let { failure } = outcome;
  const report = failure?.report ?? outcome.report;
  const solves = outcome.solves.map((solve, p): SolveSummary => {
    const { domain } = members[p];
    if (solvers[p].sweeps && report) {
      const { converged, reason, residual } = report;
      return { ...solve, converged, reason, residual, iterations: solve.linearSolves?.count ?? 0 };
    }
    const joined = given.interfaces.some(({ between }) => between.includes(domain.name));
    if (solve.reason !== 'round-off' || joined || failure) return solve;
    const nonlinear = !participants[p].linear;
    const tolerance = toleranceOf(given, domain, nonlinear);
    const key = `${nonlinear ? 'nonlinear' : domain.solver.key}.tolerance`;
    const message = `Domain "${domain.name}": ${describeRoundOff(solve.residual, tolerance, key)}`;
    if (willDo(solve.residual, tolerance)) onProgress?.({ stage: 'solve', domain: domain.name, warning: message });
    else failure = new SolveError('round-off', message, { report: solve });
    return solve;
  });
  return { ...outcome, solves, failure };
}
