import { submatrix, type SparseMatrix } from 'schwarzkit';

/** The same matrix with its unknowns numbered at random, from a fixed seed. */
export function shuffled(matrix: SparseMatrix): SparseMatrix {
  const order = Int32Array.from({ length: matrix.rows }, (_, i) => i);
  for (let i = order.length - 1, state = 1; i > 0; i--) {
    state = (48_271 * state) % 2_147_483_647;
    const j = state % (i + 1);
    [order[i], order[j]] = [order[j], order[i]];
  }
  return submatrix(matrix, order);
}
