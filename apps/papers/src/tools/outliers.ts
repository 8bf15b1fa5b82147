import type { Complex, Operator } from '@schwarzkit/core';
import { EigenvalueDecomposition, Matrix, QrDecomposition } from 'ml-matrix';
import { uniformVector } from './uniform-vector.js';

const ROUNDS = 8;
const STEPS_A_ROUND = 5;

/**
 * The eigenvalues of a real operator that lie well outside the unit disc, with their multiplicities, leftmost first.
 * Arnoldi would list a multiple one once, so this is subspace iteration, on `block` vectors: more than there are outliers.
 */
export function outliers(operator: Operator, block: number): Complex[] {
  const imageOf = (basis: Matrix, steps: number): Matrix => {
    const images = Array.from({ length: block }, (_, j) => {
      let [x, y] = [Float64Array.from(basis.getColumn(j)), new Float64Array(operator.size)];
      for (let step = 0; step < steps; step++, [x, y] = [y, x]) operator.apply(x, y);
      return x;
    });
    return new Matrix(images).transpose();
  };
  let basis = Matrix.from1DArray(operator.size, block, uniformVector(operator.size * block));
  for (let round = 0; round < ROUNDS; round++)
    basis = new QrDecomposition(imageOf(basis, STEPS_A_ROUND)).orthogonalMatrix;
  const ritz = new EigenvalueDecomposition(basis.transpose().mmul(imageOf(basis, 1)));
  return ritz.realEigenvalues
    .map((re, k) => ({ re, im: ritz.imaginaryEigenvalues[k] }))
    .filter(({ re, im }) => Math.hypot(re, im) > 1)
    .sort((a, b) => a.re - b.re);
}
