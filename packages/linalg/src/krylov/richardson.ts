import type { Solved } from '@schwarzkit/core';
import { requirePositive } from '../sparse/check.js';
import type { Operand } from '../vectors/operands.js';
import { drive, NEAR_ROUND_OFF } from './drive.js';
import type { KrylovOptions } from './options.js';
import type { Cycle, Run } from './run.js';

/** Iterations without a new lowest residual between tests for round-off. A plateau above that may yet end. */
const PATIENCE = 20;

function prepare(run: Run): Cycle {
  const { ops, x, r } = run;
  const { damping = 1 } = run.options;
  requirePositive(damping, 'damping');
  const scratch = run.B ? run.vector() : r;
  run.advice.divergence = `Try a smaller damping than ${damping}, or a Krylov method.`;

  return (first, target) => {
    let best = first;
    for (let waited = 0; ;) {
      ops.axpy(damping, run.precondition(r, scratch), x);
      const residual = run.refresh();
      const ending = run.step(residual, target);
      if (ending) return ending;
      waited = residual < best ? 0 : waited + 1;
      best = Math.min(best, residual);
      if (waited === 0 || waited % PATIENCE !== 0) continue;
      if (residual <= NEAR_ROUND_OFF * run.roundOff()) return 'stagnation';
      run.refresh();
    }
  };
}

/** The stationary iteration x += ω B (b − A x). Its history is of true residuals. */
export function richardson(A: Operand, b: Float64Array, options: KrylovOptions = {}): Solved {
  return drive({ name: 'richardson', title: 'Richardson iteration', prepare }, A, b, options);
}
