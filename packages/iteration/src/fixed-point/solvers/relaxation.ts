import { demand } from '../../stopping.js';
import { along, minus, over } from '../../vectors.js';
import type { InterfaceSolver } from '../contract.js';
import { drivenSolver, type InterfaceSolverOptions } from '../driver.js';

export interface RelaxedIterationOptions extends InterfaceSolverOptions {
  /** The share ω of the residual that is added. Default: one. */
  readonly factor?: number;
}

/** x ← x + ω (S(x) − x). With ω = 1 it is Jacobi on a parallel sweep and Gauss-Seidel on a sequential one. */
export function relaxedIteration({ factor = 1, sweep }: RelaxedIterationOptions = {}): InterfaceSolver {
  demand(factor > 0 && factor < Infinity, 'factor', 'a positive number', factor);
  return drivenSolver({
    name: factor !== 1 ? 'relaxation' : sweep === 'parallel' ? 'jacobi' : 'gauss-seidel',
    sweep,
    advice: 'Try gmres or iqn-ils',
    iterate(run) {
      while (run.active) {
        const { x, image, residual } = run.latest;
        run.visit(factor === 1 ? image : along(x, factor, residual));
      }
    },
  });
}

/** Below this cosine between a step and its effect, the secant says nothing about ω. */
const LEAST_COSINE = 0.01;

/**
 * Relaxation by ω = −(Δr, Δx) / ‖Δr‖², the factor that would have suited the last step best (Irons and Tuck, 1969).
 * It starts from one, and is complex for a complex affine map.
 */
export function aitken({ sweep }: InterfaceSolverOptions = {}): InterfaceSolver {
  return drivenSolver({
    name: 'aitken',
    sweep,
    advice: 'Try gmres or iqn-ils',
    iterate(run) {
      const { space } = run;
      let minusOmega = { re: -1, im: 0 };
      while (run.active) {
        const from = run.latest;
        const x = from.x.slice();
        space.subtract(minusOmega, from.residual, x);
        const to = run.visit(x);
        const [step, change] = [minus(to.x, from.x), minus(to.residual, from.residual)];
        const effect = space.norm(change);
        const secant = space.dot(over(change, effect), over(step, effect));
        if (Math.hypot(secant.re, secant.im) > (LEAST_COSINE * space.norm(step)) / effect) minusOmega = secant;
      }
    },
  });
}
