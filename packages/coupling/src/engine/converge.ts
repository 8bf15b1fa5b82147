import type { SolveReport } from '@schwarzkit/core';
import type { FixedPointOptions, InterfaceSolver } from '@schwarzkit/iteration';
import { sharpen } from './sharpen.js';
import type { Sweep } from './sweep.js';

/** A quantity whose size is off by more than this factor was not judged fairly. */
const MISJUDGED = 10;
const MOST_ROUNDS = 3;

/**
 * Finds the fixed point of a sweep. Where its data are of unlike quantities, such as a velocity and a pressure, each
 * is measured against its own size. That is first taken from one sweep, and checked against the answer.
 * A `cold` start was made from initial states, which have no fluxes, so it tells nothing of the sizes.
 */
export function converge(sweep: Sweep, solver: InterfaceSolver, options: FixedPointOptions, cold = false): SolveReport {
  let x = sweep.start;
  let sizes = sweep.sizes(x);
  if (sizes.size === 1 && !solver.fixedCount) return sharpen(sweep, solver, solver.solve(sweep, x, options), options);
  if (solver.fixedCount) {
    if (sizes.size > 1) sweep.weights = sweep.weightsFor(sizes);
    return solver.solve(sweep, x, options).report;
  }

  let iterations = 0;
  const history: number[] = [];
  if (cold || [...sizes.values()].includes(0)) {
    sweep.apply(x, (x = new Float64Array(x.length)));
    sizes = sweep.sizes(x);
    history.push(1);
    iterations++;
  }
  for (let round = 1; ; round++) {
    sweep.weights = sweep.weightsFor(sizes);
    const onIteration = (iteration: number, residual: number): void =>
      options.onIteration?.(iterations + iteration, residual);
    const { solution, report } = solver.solve(sweep, x, { ...options, onIteration });
    const before = sizes;
    sizes = sweep.sizes((x = solution));
    iterations += report.iterations + Number(round > 1);
    history.push(...report.history);
    const ratios = [...sizes].filter(([, size]) => size > 0).map(([name, size]) => size / (before.get(name) || 1));
    const fair = Math.max(...ratios) <= MISJUDGED * Math.min(...ratios);
    if (fair || !report.converged || round === MOST_ROUNDS) {
      return sharpen(sweep, solver, { solution, report: { ...report, iterations, history } }, options);
    }
  }
}
