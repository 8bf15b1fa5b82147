import { SolveError, type SparseMatrix } from '@schwarzkit/core';
import { checkMatrix, requireSquare } from '../sparse/check.js';

/** Throws unless A is a sound square matrix. */
export function checkSquare(A: SparseMatrix): void {
  checkMatrix(A);
  requireSquare(A, 'A factorization');
}

/** The size of each entry: |re| + |im|, as in the pivot tests. */
export function entrySizes({ values, index, complex }: SparseMatrix): Float64Array {
  const sizes = new Float64Array(index.length);
  for (let e = 0; e < sizes.length; e++) {
    sizes[e] = complex ? Math.abs(values[2 * e]) + Math.abs(values[2 * e + 1]) : Math.abs(values[e]);
  }
  return sizes;
}

/** The real part of the diagonal. */
export function realDiagonal({ rows, start, index, values, complex }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let e = start[i]; e < start[i + 1]; e++) if (index[e] === i) diagonal[i] = values[complex ? 2 * e : e];
  }
  return diagonal;
}

/** The scales that would make a positive diagonal all ones. */
export function diagonalScales(diagonal: Float64Array): Float64Array {
  const scales = new Float64Array(diagonal.length);
  for (let i = 0; i < scales.length; i++) scales[i] = 1 / Math.sqrt(diagonal[i]);
  return scales;
}

/** The asymmetry that counts as rounding. */
export const ROUNDING = 1e-14;

/** A real symmetric matrix counts as Hermitian; `symmetric` is a complex A = Aᵀ. */
export type Symmetry = 'hermitian' | 'symmetric' | 'general';

/**
 * Compares each entry with its mirror image, on the scale of the two and of their diagonal entries. A test against the
 * largest entry of A would overlook an unsymmetric block of small ones.
 */
export function symmetryOf(A: SparseMatrix, diagonal: Float64Array, tolerance: number): Symmetry {
  const { rows, start, index, values, complex } = A;
  const width = complex ? 2 : 1;
  const cursor = start.slice(0, rows);
  let hermitian = true;
  let symmetric = complex;
  for (let i = 0; i < rows; i++) {
    for (let e = start[i]; e < start[i + 1]; e++) {
      const j = index[e];
      let mirror = cursor[j];
      while (mirror < start[j + 1] && index[mirror] < i) mirror++;
      cursor[j] = mirror;
      const found = mirror < start[j + 1] && index[mirror] === i;
      const re = values[width * e];
      const im = complex ? values[2 * e + 1] : 0;
      const mirrorIm = complex && found ? values[2 * mirror + 1] : 0;
      const gap = Math.abs(re - (found ? values[width * mirror] : 0));
      if (gap === 0 && !complex) continue;
      const mean = Math.sqrt(Math.abs(diagonal[i])) * Math.sqrt(Math.abs(diagonal[j]));
      const allowed = tolerance * Math.max(Math.abs(re) + Math.abs(im), mean);
      if (gap + Math.abs(im + mirrorIm) > allowed) hermitian = false;
      if (gap + Math.abs(im - mirrorIm) > allowed) symmetric = false;
    }
    if (!hermitian && !symmetric) return 'general';
  }
  return hermitian ? 'hermitian' : 'symmetric';
}

/** The error for a singular matrix. `cause` names the row or unknown. */
export function singular(
  kind: 'singular' | 'structurally singular' | 'singular to working precision',
  cause: string,
): SolveError {
  const hint = 'Look for a missing boundary condition or constraint, or a repeated equation.';
  return new SolveError('singular', `The matrix is ${kind}: ${cause} (counting from 0). ${hint}`);
}
