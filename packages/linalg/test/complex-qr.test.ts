import { expect, test } from 'vitest';
import { eigenpairs, imageOf } from '../src/eigen/projection.js';

const n = 12;
const columns = (f) => Array.from({ length: n }, (_, j) => new Float64Array(2 * n).map((_, k) => f(k >> 1, j)[k % 2]));

test.each(
  Object.entries({
    'a cluster': (i, j) => [1e-3 * Math.sin(7 * i + j * j), 1e-3 * Math.cos(i * j + 1) + 2 * (i === j)],
    'a cycle': (i, j) => [0, +(i === (j + 1) % n)],
    'a Jordan block': (i, j) => [+(i === j + 1), +(i === j)],
    zero: () => [0, 0],
  }),
)('the eigenpairs of %s satisfy their equation, and the values sum to the trace', (_, f) => {
  const H = columns(f);
  const pairs = eigenpairs(H, true);
  for (const { value, y } of pairs) {
    const image = imageOf(H, y);
    const defect = y.map((own, k) => image[k] - value.re * own - value.im * (k % 2 ? y[k - 1] : -y[k + 1]));
    expect(Math.hypot(...defect)).toBeLessThan(1e-13);
  }
  const trace = H.reduce((sum, column, j) => sum + column[2 * j + 1], 0);
  expect(pairs.reduce((sum, { value }) => sum + value.im, 0)).toBeCloseTo(trace, 12);
});
