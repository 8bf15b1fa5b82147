import type { SparseMatrix } from '@schwarzkit/core';
import { add, factorize, fromTriplets, identity, product, submatrix, toComplex, transpose } from '@schwarzkit/linalg';
import { matrixOfMap } from '../contact/flux-space.js';
import { selection } from '../transfer/columns.js';

/** The rows of a port set these coefficients, or none where they have −1, to their datum plus `feedback` times the state. */
export interface FedBack {
  readonly sets: Int32Array;
  readonly feedback: SparseMatrix;
}

/**
 * The L for which u = u₀ + L u₀ solves u = u₀ + F u, where u₀ has the bare data in the coefficients that are set.
 * F has rows only there, and may read them too. With R to select them, L = Rᵀ (I − R F Rᵀ)⁻¹ R F.
 */
export function liftOf(ports: readonly FedBack[]): SparseMatrix | undefined {
  if (ports.length === 0) return undefined;
  const { columns: size, complex } = ports[0].feedback;
  const wide = (matrix: SparseMatrix): SparseMatrix => (complex ? toComplex(matrix) : matrix);
  const F = ports
    .map(({ sets, feedback }) => {
      const entries = [...sets].flatMap((coefficient, k) => (coefficient < 0 ? [] : [[coefficient, k, 1] as const]));
      return product(wide(fromTriplets(entries, { rows: size, columns: sets.length })), feedback);
    })
    .reduce((sum, term) => add(sum, term));
  const set = Int32Array.from(ports.flatMap(({ sets }) => [...sets].filter((coefficient) => coefficient >= 0))).sort();
  const own = submatrix(F, set);
  if (own.index.length === 0) return F;
  const R = wide(selection(set, size));
  const factors = factorize(add(wide(identity(set.length)), own, 1, -1));
  try {
    const inverse = matrixOfMap((unit) => factors.solveMany(unit), own);
    return product(transpose(R), product(inverse, product(R, F)));
  } finally {
    factors.dispose();
  }
}
