import { SolveError, type SolveReport } from '@schwarzkit/core';
import { demand } from '../../stopping.js';
import type { InterfaceSolver } from '../contract.js';
import type { InterfaceSolverOptions } from '../driver.js';
import { pointAt, relativeResidual, spaceOf } from '../points.js';

export interface FixedSweepsOptions extends InterfaceSolverOptions {
  /** Default: one. */
  readonly count?: number;
}

/**
 * Applies the map a fixed number of times and accepts what comes out: the explicit, or loose, coupling of time steps.
 * The tolerance only labels the report, whose reason is `stopped` unless the last sweep happened to meet it.
 */
export function fixedSweeps({ count = 1, sweep = 'sequential' }: FixedSweepsOptions = {}): InterfaceSolver {
  demand(Number.isInteger(count) && count > 0, 'count', 'a positive integer', count);
  demand(sweep === 'parallel' || sweep === 'sequential', 'sweep', '"parallel" or "sequential"', sweep);
  return {
    name: 'sweeps',
    sweep,
    fixedCount: true,
    solve(map, start, { tolerance = 1e-8, onIteration, onFailure } = {}) {
      const space = spaceOf(map, start, 'start');
      let point = pointAt(map, space, start.slice());
      const history = [relativeResidual(point)];
      while (history.length < count && point.defect < Infinity) {
        point = pointAt(map, space, point.image);
        onIteration?.(history.length, relativeResidual(point));
        history.push(relativeResidual(point));
      }
      const residual = relativeResidual(point);
      const converged = residual <= tolerance;
      const reason = converged ? 'tolerance' : residual < Infinity ? 'stopped' : 'not-finite';
      const iterations = history.length - 1;
      const report: SolveReport = { method: 'sweeps', converged, reason, iterations, residual, history, choices: [] };
      const solved = { solution: point.x, report };
      if (reason !== 'not-finite' || onFailure === 'return') return solved;
      const remedy = 'Take shorter steps, or a method that iterates to convergence.';
      throw new SolveError(reason, `The interface solver "sweeps" met a NaN or an infinity. ${remedy}`, solved);
    },
  };
}
