// Measures of a correction B for a symmetric positive definite A, on one rank, with E = I − B A.
import { solve } from '@schwarzkit/linalg';
import { iterate, type Correction, type DistributedSystem, type IterateOptions } from '@schwarzkit/schwarz';
import { Matrix } from 'ml-matrix';
import { spectralRadius } from './spectral-radius.js';

/** The iterations that bring the A-norm of the error down by `factor`, from zero; Infinity if the solve fails. */
export function energyIterations(
  system: DistributedSystem,
  preconditioner: Correction,
  factor: number,
  options: IterateOptions,
): number {
  const { matrix, rhs } = system;
  const exact = solve(matrix.rows(), rhs).solution;
  const image = new Float64Array(exact.length);
  function energy(error: Float64Array): number {
    matrix.apply(error, image);
    return error.reduce((sum, value, i) => sum + value * image[i], 0);
  }
  const goal = factor ** 2 * energy(exact);
  const stop = (x: Float64Array): boolean => energy(exact.map((value, i) => value - x[i])) <= goal;
  const { report } = iterate(system, preconditioner, { ...options, stop, tolerance: 0, onFailure: 'return' });
  return report.reason === 'stopped' || report.converged ? report.iterations : Infinity;
}

/** The matrix of B, column by column. */
function denseOf(correction: Correction): Matrix {
  const { size } = correction;
  const dense = new Matrix(size, size);
  const [unit, image] = [new Float64Array(size), new Float64Array(size)];
  for (let j = 0; j < size; j++) {
    unit.fill(0)[j] = 1;
    correction.apply(unit, image);
    dense.setColumn(j, [...image]);
  }
  return dense;
}

/** ‖B − Bᵀ‖ / ‖B‖ in the Frobenius norm, measured from the action of B alone. */
export function measuredAsymmetry(correction: Correction): number {
  const B = denseOf(correction);
  return Matrix.sub(B, B.transpose()).norm() / B.norm();
}

/** ‖E‖_A, as the root of the radius of (I − Bᵀ A)(I − B A). It takes Bᵀ from B's action, not from its `adjoint`. */
export function energyNorm(correction: Correction): number {
  const { size, matrix } = correction;
  const B = denseOf(correction);
  const image = new Float64Array(size);
  const step = (dense: Matrix, x: Float64Array): Float64Array => {
    matrix.apply(x, image);
    const change = dense.mmul(Matrix.columnVector([...image]));
    return x.map((value, i) => value - change.get(i, 0));
  };
  const transposed = B.transpose();
  return Math.sqrt(spectralRadius({ size, apply: (x, y) => y.set(step(transposed, step(B, x))) }));
}
