import { SolveError, type SparseMatrix } from '@schwarzkit/core';
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import type { TensorGrid } from './grid.js';
import { contract, type Factor } from './kronecker.js';

/**
 * The columns that diagonalize both K and M of one axis, in A = Σ M ⊗ … ⊗ K ⊗ … ⊗ M. Neither need be known: summing A
 * over the other axes, and taking its trace over them, give two combinations of K and M, which have the same modes.
 */
export function modesAlong({ rows, start, index, values }: SparseMatrix, grid: TensorGrid, axis: number): Matrix {
  const { counts, planes, places } = grid;
  const planeOf = planes[axis];
  const stride = counts.slice(axis + 1).reduce((a, b) => a * b, 1);
  const [sum, trace] = [0, 1].map(() => new Matrix(counts[axis], counts[axis]));
  for (let i = 0; i < rows; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) {
      const a = planeOf[i];
      const b = planeOf[index[k]];
      sum.set(a, b, sum.get(a, b) + values[k]);
      if (places[i] - places[index[k]] === (a - b) * stride) trace.set(a, b, trace.get(a, b) + values[k]);
    }
  }
  const symmetricPart = (matrix: Matrix): Matrix => Matrix.add(matrix, matrix.transpose()).div(2);
  const cholesky = new CholeskyDecomposition(symmetricPart(trace));
  if (!cholesky.isPositiveDefinite()) {
    const message = 'Fast diagonalization found the matrix far from positive definite. Use a direct solver.';
    throw new SolveError('indefinite', message);
  }
  const back = solve(cholesky.lowerTriangularMatrix.transpose(), Matrix.eye(counts[axis]));
  const reduced = symmetricPart(back.transpose().mmul(sum).mmul(back));
  return back.mmul(new EigenvalueDecomposition(reduced, { assumeSymmetric: true }).eigenvectorMatrix);
}

/** Numbers the pairs of planes that the matrix couples, and gives V(a, j) V(b, j) for each pair (a, b) and mode j. */
function coupledPairs(
  { rows, start, index, values }: SparseMatrix,
  planeOf: Int32Array,
  modes: Matrix,
): { pairOf: Int32Array; products: Factor } {
  const n = modes.rows;
  const pairOf = new Int32Array(n * n).fill(-1);
  const products: number[] = [];
  for (let i = 0; i < rows; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) {
      const a = planeOf[i];
      const b = planeOf[index[k]];
      if (values[k] === 0 || pairOf[n * a + b] >= 0) continue;
      pairOf[n * a + b] = pairOf[n * b + a] = products.length / n;
      for (let j = 0; j < n; j++) products.push(modes.get(a, j) * modes.get(b, j));
    }
  }
  return { pairOf, products: { rows: products.length / n, columns: n, values: Float64Array.from(products) } };
}

/** The diagonal of Vᵀ A V, for V the Kronecker product of the modes. It is all of Vᵀ A V if A separates. */
export function modalDiagonal(matrix: SparseMatrix, { counts, planes }: TensorGrid, modes: Matrix[]): Float64Array {
  const { rows, start, index, values } = matrix;
  const axes = planes.map((planeOf, axis) => coupledPairs(matrix, planeOf, modes[axis]));
  let tensor = new Float64Array(axes.reduce((size, { products }) => size * products.rows, 1));
  for (let i = 0; i < rows; i++) {
    for (let k = start[i]; k < start[i + 1]; k++) {
      if (values[k] === 0) continue;
      let at = 0;
      for (let axis = 0; axis < axes.length; axis++) {
        const { pairOf, products } = axes[axis];
        at = at * products.rows + pairOf[counts[axis] * planes[axis][i] + planes[axis][index[k]]];
      }
      tensor[at] += values[k];
    }
  }
  for (const { products } of axes) {
    const next = new Float64Array((tensor.length / products.rows) * products.columns);
    contract(tensor, products, next);
    tensor = next;
  }
  return tensor;
}
