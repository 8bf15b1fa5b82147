import type { Operator, SparseMatrix } from '@schwarzkit/core';
import { fromTriplets, multiply } from '../src/index.js';
import { randomStream } from '../src/vectors/random.js';

type Entry = [number, number, number, number?];

export function randomVector(length: number, seed = 1) {
  return Float64Array.from({ length }, randomStream(seed));
}

/** Five points on an m × m grid. `wind` makes it nonsymmetric, `twist` complex Hermitian, `absorption` neither. */
export function grid(m: number, { wind = 0, twist = 0, absorption = 0, neumann = false } = {}) {
  const entries: Entry[] = [];
  const [re, im] = [-Math.cos(twist), twist ? Math.sin(twist) : undefined];
  for (let i = 0; i < m * m; i++) {
    entries.push([i, i, neumann ? 0 : 4, absorption || undefined]);
    for (const j of [i % m > 0 ? i - 1 : -1, i - m].filter((j) => j >= 0)) {
      entries.push([i, j, re - wind, im], [j, i, re + wind, im && -im]);
      if (neumann) entries.push([i, i, 1], [j, j, 1]);
    }
  }
  return fromTriplets(entries);
}

/** The eigenvalues of grid(m), ascending. A twist does not change them. */
export function gridEigenvalues(m: number) {
  const line = Array.from({ length: m }, (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / (m + 1)));
  return line.flatMap((a) => line.map((b) => a + b)).sort((a, b) => a - b);
}

export const kinds = {
  symmetric: grid(7),
  nonsymmetric: grid(7, { wind: 0.4 }),
  hermitian: grid(7, { twist: 0.3 }),
  complex: grid(7, { wind: 0.3, twist: 0.2, absorption: 0.5 }),
};

export const vectorFor = (A: SparseMatrix, seed = 1) => randomVector((A.complex ? 2 : 1) * A.columns, seed);
export const norm = (x: ArrayLike<number>) => Math.sqrt(Array.from(x).reduce((sum, value) => sum + value ** 2, 0));
export const distance = (x: ArrayLike<number>, y: ArrayLike<number>) => norm(Array.from(x, (value, i) => value - y[i]));
export const residualOf = (A: SparseMatrix, x: Float64Array, b: Float64Array) => distance(multiply(A, x), b) / norm(b);

export function applied(operator: Operator, x: Float64Array) {
  const y = new Float64Array(x.length).fill(NaN);
  operator.apply(x, y);
  return y;
}

/** xᴴ y as [re, im]. */
export function innerProduct(x: Float64Array, y: Float64Array, complex: boolean) {
  const im = complex ? x.reduce((sum, value, i) => sum + (i % 2 ? -value : value) * y[i ^ 1], 0) : 0;
  return [x.reduce((sum, value, i) => sum + value * y[i], 0), im];
}

export function thrown(work: () => unknown) {
  try {
    work();
  } catch (error) {
    return error as Error & { code: string };
  }
  throw new Error('Nothing was thrown.');
}
