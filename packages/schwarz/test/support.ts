import { fromTriplets } from '@schwarzkit/linalg';
import { Matrix } from 'ml-matrix';

/** Five-point differences on an n × n grid, with upwind transport along x and a coefficient on each edge. */
export function grid(n, { wind = 0, kappa = (_x, _y) => 1 } = {}) {
  const entries = [];
  for (let row = 0; row < n * n; row++) {
    const [i, j] = [row % n, Math.floor(row / n)];
    for (const [di, dj] of [
      [-1, 0],
      [1, 0],
      [0, -1],
      [0, 1],
    ]) {
      const strength = kappa((i + di / 2) / n, (j + dj / 2) / n) + (di < 0 ? wind : 0);
      entries.push([row, row, strength]);
      if (i + di >= 0 && i + di < n && j + dj >= 0 && j + dj < n) entries.push([row, row + di + n * dj, -strength]);
    }
  }
  return fromTriplets(entries);
}

/** The matrix of a real operator, column by column. */
export function dense(operator) {
  const columns = Array.from({ length: operator.size }, (_, j) => {
    const unit = new Float64Array(operator.size);
    const image = new Float64Array(operator.size);
    unit[j] = 1;
    operator.apply(unit, image);
    return [...image];
  });
  return new Matrix(columns).transpose();
}

export const distance = (a, b) => Matrix.sub(a, b).norm() / b.norm();
