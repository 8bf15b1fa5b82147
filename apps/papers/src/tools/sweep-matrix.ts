import type { Sweep } from '@schwarzkit/coupling';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** The T of a small affine sweep x ↦ T x + c. */
export function sweepMatrix(sweep: Sweep): Matrix {
  const image = (k: number): Float64Array => {
    const [x, y] = [0, 1].map(() => new Float64Array(sweep.size));
    sweep.apply(x.fill(1, k, k + 1), y);
    return y;
  };
  const constant = image(sweep.size);
  return new Matrix(Array.from(constant, (_, k) => image(k).map((value, i) => value - constant[i]))).transpose();
}

/**
 * The spectral radius of a matrix that may be far from normal. Under advection its entries grow one way and shrink the
 * other, and rounding would move the eigenvalues. So pairs of entries are first given equal size, along a spanning tree.
 */
export function balancedRadius(T: Matrix): number {
  const logs = new Map<number, number>();
  for (let root = 0; root < T.rows; root++) {
    const tree = new Set(logs.has(root) ? [] : [root]);
    for (const i of tree) {
      logs.set(i, logs.get(i) ?? 0);
      for (let j = 0; j < T.rows; j++) {
        const [there, back] = [Math.abs(T.get(i, j)), Math.abs(T.get(j, i))];
        if (logs.has(j) || there + back === 0) continue;
        logs.set(j, (logs.get(i) as number) + (there && back && Math.log(back / there) / 2));
        tree.add(j);
      }
    }
  }
  const scaled = T.to2DArray().map((row, i) =>
    row.map((t, j) => t && t * Math.exp(Number(logs.get(j)) - Number(logs.get(i)))),
  );
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(scaled);
  return Math.max(...realEigenvalues.map((re, k) => Math.hypot(re, imaginaryEigenvalues[k])));
}
