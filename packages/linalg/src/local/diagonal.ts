import { SolveError, type LocalSolverContext, type SparseMatrix } from '@schwarzkit/core';
import { checkMatrix, requireSquare, widthOf } from '../sparse/check.js';
import { findEntry, isHermitian } from '../sparse/properties.js';

/** Checks the matrix given to a local solver, and says whether it is Hermitian. */
export function inspect(matrix: SparseMatrix, context: LocalSolverContext, title: string): boolean {
  checkMatrix(matrix);
  requireSquare(matrix, title);
  return context.traits?.symmetric === true || isHermitian(matrix);
}

/** Writes the reciprocal of a complex number. It is not finite if the number is zero. */
export function storeReciprocal(re: number, im: number, into: Float64Array, at: number): void {
  const size = Math.hypot(re, im);
  into[at] = re / size / size;
  into[at + 1] = -im / size / size;
}

/** Fills in where each diagonal entry is and its reciprocal. Returns whether all have a positive real part. */
export function invertDiagonal(
  matrix: SparseMatrix,
  position: Int32Array,
  inverse: Float64Array,
  title: string,
): boolean {
  const { rows, values, complex } = matrix;
  const width = widthOf(matrix);
  let positive = true;
  for (let i = 0; i < rows; i++) {
    const p = (position[i] = findEntry(matrix, i, i));
    if (p < 0) inverse[width * i] = NaN;
    else if (complex) storeReciprocal(values[2 * p], values[2 * p + 1], inverse, 2 * i);
    else inverse[i] = 1 / values[p];
    if (!Number.isFinite(inverse[width * i])) {
      const advice = 'Use a direct solver, which pivots.';
      throw new SolveError(
        'singular',
        `${title} divides by the diagonal, which is zero in row ${i} (counted from 0). ${advice}`,
      );
    }
    positive &&= inverse[width * i] > 0;
  }
  return positive;
}
