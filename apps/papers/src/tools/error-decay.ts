// What the powers of a real error operator T do.
import type { Operator } from '@schwarzkit/core';
import { uniformVector } from './uniform-vector.js';

const MOST_STEPS = 2000;

function power(T: Operator, x: Float64Array, exponent: number): Float64Array {
  const y = new Float64Array(T.size);
  for (let k = 0; k < exponent; k++) {
    T.apply(x, y);
    x.set(y);
  }
  return x;
}

/** The steps until ‖e‖₂ < 1e-8, from e uniform on (0, 1): the median of five starts. Infinite if it never gets there. */
export function stepsToVanish(T: Operator): number {
  const counts = [1, 2, 3, 4, 5].map((seed) => {
    const error = uniformVector(T.size, seed);
    for (let step = 1; step <= MOST_STEPS; step++) if (Math.hypot(...power(T, error, 1)) < 1e-8) return step;
    return Infinity;
  });
  return counts.sort((a, b) => a - b)[2];
}

/** The Frobenius norm of T², which bounds its 2-norm. */
export function normOfSquare(T: Operator): number {
  const columns = Array.from({ length: T.size }, (_, j) => {
    const unit = new Float64Array(T.size);
    unit[j] = 1;
    return Math.hypot(...power(T, unit, 2));
  });
  return Math.hypot(...columns);
}
