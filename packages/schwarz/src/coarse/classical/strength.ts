import type { SparseMatrix } from '@schwarzkit/core';

/**
 * Unknown i depends strongly on j where aᵢⱼ is against the sign of the diagonal, and reaches `threshold` times the
 * largest such entry of its row. That is where `aᵢⱼ · scale[i] ≥ 1`, which never holds on the diagonal.
 */
export interface Strength {
  readonly matrix: SparseMatrix;
  readonly scale: Float64Array;
}

/** Rows whose couplings sum to less than this share of the diagonal depend on nothing: relaxation solves them. */
const DOMINATED = 0.1;
/** So that equal couplings are equally strong, whatever their rounding. */
const TIE = 1 + 1e-10;

/** The diagonal of row i is in column `diagonals[i]`, by default i. */
export function strengthOf(matrix: SparseMatrix, threshold: number, diagonals?: Int32Array): Strength {
  const { rows, start, index, values } = matrix;
  const scale = new Float64Array(rows);
  const share = Math.max(threshold, Number.EPSILON);
  for (let i = 0; i < rows; i++) {
    const own = diagonals ? diagonals[i] : i;
    let pivot = 0;
    let total = 0;
    let least = 0;
    let greatest = 0;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const value = values[k];
      if (index[k] === own) pivot = value;
      else {
        total += Math.abs(value);
        if (value < least) least = value;
        if (value > greatest) greatest = value;
      }
    }
    const strongest = pivot < 0 ? greatest : least;
    if (strongest !== 0 && total > DOMINATED * Math.abs(pivot)) scale[i] = TIE / (share * strongest);
  }
  return { matrix, scale };
}
