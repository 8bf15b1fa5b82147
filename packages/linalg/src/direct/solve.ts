import type { Solved, SparseMatrix, Triplets } from '@schwarzkit/core';
import { fromTriplets, type TripletList } from '../sparse/build.js';
import { checkSquare } from './entries.js';
import { checkSolve, factorize, type FactorizeOptions, type RefinementOptions } from './factorization.js';

function isCompressed(A: SparseMatrix | Triplets | TripletList): A is SparseMatrix {
  return typeof A === 'object' && A !== null && 'start' in A;
}

/** Solves A x = b by a sparse factorization and iterative refinement. */
export function solve(
  A: SparseMatrix | Triplets | TripletList,
  b: ArrayLike<number>,
  options: FactorizeOptions & RefinementOptions = {},
): Solved {
  const matrix = isCompressed(A) ? A : fromTriplets(A);
  checkSquare(matrix);
  checkSolve(matrix, b, options);
  const factorization = factorize(matrix, options);
  try {
    return factorization.solve(b, options);
  } finally {
    factorization.dispose();
  }
}
