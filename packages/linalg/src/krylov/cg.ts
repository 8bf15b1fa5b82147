import { InputError, type Solved } from '@schwarzkit/core';
import type { Operand } from '../vectors/operands.js';
import { drive } from './drive.js';
import type { KrylovOptions } from './options.js';
import type { Cycle, Run } from './run.js';

/** A Rayleigh quotient this far below the largest one is zero, whatever its sign. */
const NEGLIGIBLE = 1e-14;

function refuseUnsuitable({ B, options }: Run): void {
  const { symmetric, variable } = B?.traits ?? {};
  if (options.unchecked || (symmetric !== false && !variable)) return;
  throw new InputError('unsuitable-preconditioner', {
    key: 'preconditioner',
    message: `CG needs one symmetric preconditioner, but this one ${variable ? 'varies' : 'is not symmetric'}.`,
    hint: `Use ${variable ? 'fgmres' : 'gmres or bicgstab'}, or pass unchecked: true to run regardless.`,
  });
}

function prepare(run: Run): Cycle {
  refuseUnsuitable(run);
  const { A, B, ops, x, r, advice } = run;
  const p = run.vector();
  // Holds B r and A p in turn.
  const q = run.vector();
  advice['max-iterations'] = 'Check that A is symmetric, or try a stronger preconditioner or a larger maxIterations.';
  let largestQuotient = 0;

  return (residual, target) => {
    let previous = Infinity;
    // pᴴ B⁻¹ p, by recurrence.
    let length = 0;
    for (;;) {
      const z = run.precondition(r, q);
      const rho = B ? ops.dot(r, z) : residual ** 2;
      if (!Number.isFinite(rho)) return 'not-finite';
      if (rho === 0 || (rho < 0 && !run.options.unchecked)) {
        advice.indefinite = 'It is the preconditioner: (r, B r) ≤ 0. Try gmres, or a definite preconditioner.';
        return 'indefinite';
      }
      const beta = rho / previous;
      ops.axpby(1, z, beta, p);
      length = rho + beta ** 2 * length;
      A.apply(p, q);
      const curvature = ops.dot(p, q);
      if (!Number.isFinite(curvature)) return 'not-finite';
      if (curvature <= 0) {
        advice.indefinite = 'It is the matrix: (p, A p) ≤ 0. Try gmres or a direct solver.';
        const vanishes = curvature === 0 ? ops.norm(q) === 0 : -curvature / length <= NEGLIGIBLE * largestQuotient;
        return vanishes ? 'singular' : 'indefinite';
      }
      largestQuotient = Math.max(largestQuotient, curvature / length);
      residual = ops.descend(rho / curvature, p, q, x, r);
      previous = rho;
      const ending = run.step(residual, target);
      if (ending) return ending;
    }
  };
}

/**
 * Conjugate gradients (Hestenes and Stiefel 1952), for Hermitian positive definite A and preconditioner.
 * Each iteration minimizes the A-norm of the error over the Krylov space of B A.
 */
export function cg(A: Operand, b: Float64Array, options: KrylovOptions = {}): Solved {
  return drive({ name: 'cg', title: 'CG', prepare }, A, b, options);
}
