import { isSolveError, SolveError, type Solved, type SolveReport } from '@schwarzkit/core';
import type { FixedPointOptions, InterfaceSolver } from '@schwarzkit/iteration';
import type { Sweep } from './sweep.js';

/** The residual may be this many tolerances of the part of the data that matters. */
const SLACK = 100;
const MOST_ROUNDS = 4;
/** A sweep may understate the error by this factor. Tuned conditions and the usual relaxations stay within it. */
const UNDERSTATED = 30;

/**
 * Goes on from a fixed point until a small residual means a small error. Where a sweep shows only a share of the error,
 * the residual must be that much below the tolerance, and it is a failure if round-off forbids that.
 */
export function sharpen(
  sweep: Sweep,
  solver: InterfaceSolver,
  solved: Solved,
  options: FixedPointOptions,
): SolveReport {
  const { tolerance = 1e-8 } = options;
  const { link, share } = sweep.dullest();
  const needed = Math.min(1, UNDERSTATED * share) * tolerance;
  if (needed === tolerance) return resolved(sweep, solver, solved, options, needed);
  const cause = `On "${link}" a sweep shows only ${share.toExponential(0)} of the error, so the tolerance ${tolerance} takes a residual of ${needed.toExponential(0)}`;
  const advice = 'Leave its transmission parameters to be tuned, and bring any relaxation or damping nearer one.';
  let report: SolveReport;
  try {
    report = resolved(sweep, solver, solved, options, needed);
  } catch (error) {
    if (!isSolveError(error) || error.solution?.length !== solved.solution.length) throw error;
    throw new SolveError(error.code, `${error.message} ${cause}. ${advice}`, {
      report: error.report,
      solution: error.solution,
    });
  }
  const least = Math.max(report.residual, Number.EPSILON);
  if (least <= needed || !report.converged) return report;
  throw new SolveError('round-off', `${cause}, and round-off allows none below ${least.toExponential(0)}. ${advice}`, {
    report: { ...report, converged: false, reason: 'round-off' },
    solution: sweep.visited,
  });
}

/**
 * Iterates to the residual that is `needed`, or as near as round-off allows. Where the data are mostly an offset, such
 * as an ambient pressure, it goes on until the rest is resolved too.
 */
function resolved(
  sweep: Sweep,
  solver: InterfaceSolver,
  solved: Solved,
  options: FixedPointOptions,
  needed: number,
): SolveReport {
  let { solution, report } = solved;
  for (let round = 0; round < MOST_ROUNDS && report.converged; round++) {
    const { iterations: done, history } = report;
    const tolerance = Math.max(Math.min(1, SLACK * sweep.significance()) * needed, Number.EPSILON);
    if (report.residual <= tolerance || !(tolerance < (options.tolerance ?? 1e-8))) break;
    const onIteration = (iteration: number, residual: number): void =>
      options.onIteration?.(done + iteration, residual);
    const extended = ({ iterations, residual, history: more }: SolveReport): SolveReport => ({
      ...solved.report,
      iterations: done + 1 + iterations,
      residual,
      history: [...history, ...more],
    });
    const left = options.maxIterations && Math.max(options.maxIterations - done - 1, 1);
    try {
      const next = solver.solve(sweep, solution, { tolerance, maxIterations: left, onIteration });
      [solution, report] = [next.solution, extended(next.report)];
    } catch (error) {
      const floored = isSolveError(error) && ['round-off', 'stagnation'].includes(error.code);
      // A participant's own failure has no iterate of the sweep.
      if (floored && error.report && error.solution?.length === solution.length) return extended(error.report);
      throw error;
    }
  }
  return report;
}
