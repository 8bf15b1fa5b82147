import { isSolveError, type Solved, type SolveReport } from '@schwarzkit/core';
import type { FixedPointOptions, InterfaceSolver } from '@schwarzkit/iteration';
import type { Sweep } from './sweep.js';

/** The residual may be this many tolerances of the part of the data that matters. */
const SLACK = 100;
const MOST_ROUNDS = 4;

/**
 * Goes on from a fixed point whose data are mostly an offset, such as an ambient pressure, until the rest is resolved
 * too. The tolerance is met already, so it is no failure if round-off stops that.
 */
export function sharpen(
  sweep: Sweep,
  solver: InterfaceSolver,
  solved: Solved,
  options: FixedPointOptions,
): SolveReport {
  let { solution, report } = solved;
  for (let round = 0; round < MOST_ROUNDS && report.converged; round++) {
    const { iterations: done, history } = report;
    const tolerance = Math.max(SLACK * (options.tolerance ?? 1e-8) * sweep.significance(), Number.EPSILON);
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
