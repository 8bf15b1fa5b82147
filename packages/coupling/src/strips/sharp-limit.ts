import type { SparseMatrix } from '@schwarzkit/core';
import { add, diagonal, factorize, lanczos, multiply, type Factorization } from '@schwarzkit/linalg';

/** The step (M + dt S) U′ = (M − dt C) U, in which all three are symmetric. */
export interface Splitting {
  readonly M: SparseMatrix;
  readonly S: SparseMatrix;
  readonly C: SparseMatrix;
}

/** The relative accuracy of the limit. Lanczos approaches from the unsafe side, so this much is taken off. */
const ACCURACY = 1e-3;
const MOST_SHIFTS = 16;
/** Growth that is slower than this share of the fastest rate goes unseen. */
const SLOWEST = 1e-4;

const trace = (A: SparseMatrix): number => diagonal(A).reduce((a, b) => a + b, 0);
const energy = (A: SparseMatrix, z: Float64Array): number => multiply(A, z).reduce((sum, y, i) => sum + y * z[i], 0);

/**
 * The longest stable step, 2/λ for the largest λ of (C − S) z = λ M z. It is zero where S + C is indefinite.
 *
 * On that pencil Lanczos would have to resolve all the mesh's spectrum. On C z = μ (S + λ M) z it sees only the strips,
 * and the Rayleigh quotient of the top z is a better λ, until μ = 1 (Dinkelbach's iteration).
 */
export function sharpLimit({ M, S, C }: Splitting): number {
  if (C.values.every((value) => value === 0)) return Infinity;
  let factors: Factorization | undefined;
  function inverseAt(shift: number): Factorization {
    const K = add(S, M, 1, shift);
    if (factors) factors.refactorize(K);
    return (factors ??= factorize(K, { traits: { symmetric: true } }));
  }
  try {
    const scale = trace(S) / trace(M);
    if (!(scale < Infinity)) return 0;
    let lambda = 1e-3 * scale;
    for (let shifts = 0, settled = false; !settled && shifts < MOST_SHIFTS && lambda > 1e-12 * scale; shifts++) {
      const [z] = lanczos(C, { preconditioner: inverseAt(lambda), tolerance: ACCURACY / 10 }).vectors;
      const quotient = (energy(C, z) - energy(S, z)) / energy(M, z);
      if (quotient === Infinity) return 0;
      settled = Math.abs(quotient - lambda) < ACCURACY * lambda;
      lambda = quotient > 0 ? quotient : lambda / 30;
    }
    const preconditioner = inverseAt(Math.max(SLOWEST * lambda, 1e-10 * scale));
    const growing = lanczos(C, { preconditioner, which: 'smallest', threshold: -1, count: 1, tolerance: ACCURACY });
    return growing.values.length > 0 ? 0 : (2 * (1 - ACCURACY)) / lambda;
  } finally {
    factors?.dispose();
  }
}
