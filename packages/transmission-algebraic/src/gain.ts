// The first factor of (3.16) holds (I + D B₃₃)⁻¹, which the linear fit ignores. Where D B₃₃ has an eigenvalue near −1,
// the subdomain is nearly singular and magnifies whatever the block has missed.
import type { SparseMatrix, SubdomainBlocks } from '@schwarzkit/core';
import { multiply, submatrix } from '@schwarzkit/linalg';
import { noise } from './noise.js';
import { consecutive } from './rim.js';
import { usingInverse, widthOf } from './responses.js';

/** The radius need only be rough: the gain leaves a wide margin to singularity. */
const POWER_STEPS = 16;

const norm = (x: Float64Array): number => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));

/** ρ(A₁⁻¹ D), with A₁ the subdomain's own block: the mean growth over the second half of a power iteration. */
function radius({ matrix, size, workspace }: SubdomainBlocks, D: SparseMatrix): number {
  const random = noise();
  const x = new Float64Array(widthOf(matrix) * size).map(() => 1 + random());
  const image = new Float64Array(x.length);
  return usingInverse(submatrix(matrix, consecutive(size)), { workspace }, (inverse) => {
    let growth = 1;
    for (let step = 0; step < POWER_STEPS; step++) {
      inverse.apply(multiply(D, x, image), x);
      const length = norm(x);
      if (length === 0) return 0;
      for (let k = 0; k < x.length; k++) x[k] /= length;
      if (step >= POWER_STEPS / 2) growth *= length ** (2 / POWER_STEPS);
    }
    return growth;
  });
}

/**
 * The largest θ ≤ 1 with θ ρ(A₁⁻¹ D) ≤ 1 − 1 / gain. Then A₁ + θ D is invertible, and no eigenvalue of (A₁ + θ D)⁻¹ A₁
 * is above `gain` in modulus: the local solve stays within that factor of the classical one.
 */
export function dampingFor(blocks: SubdomainBlocks, D: SparseMatrix, gain: number): number {
  if (gain === Infinity) return 1;
  const allowed = 1 - 1 / gain;
  const estimate = radius(blocks, D);
  if (!Number.isFinite(estimate)) return 0;
  return estimate > allowed ? allowed / estimate : 1;
}
