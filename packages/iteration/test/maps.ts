import type { FixedPointMap } from '../src/index.js';

/** Seeded numbers in (−1, 1). */
export function randomVector(length: number, seed: number): Float64Array {
  let state = seed * 7919 + 1;
  return new Float64Array(length).map(() => (state = (state * 48271) % 2147483647) / 2 ** 30 - 1);
}

export function distance(a: Float64Array, b: Float64Array): number {
  return Math.hypot(...a.map((value, i) => value - b[i])) / Math.hypot(...b);
}

export type Action = (x: Float64Array) => Float64Array;

/** The map S(x) = solution + T(x − solution). */
export function mapWith(T: Action, solution: Float64Array, traits: Partial<FixedPointMap> = {}): FixedPointMap {
  return {
    size: solution.length / (traits.complex ? 2 : 1),
    affine: true,
    apply: (x, y) => y.set(T(x.map((value, i) => value - solution[i])).map((value, i) => value + solution[i])),
    ...traits,
  };
}

/** A symmetric matrix with the eigenvalues `value(i / (n − 1))`, made dense by a reflection. */
export function spectrum(n: number, value: (s: number) => number): Action {
  const v = randomVector(n, 99);
  const square = v.reduce((sum, entry) => sum + entry ** 2, 0);
  const reflect: Action = (x) => {
    const share = (2 * x.reduce((sum, entry, i) => sum + entry * v[i], 0)) / square;
    return x.map((entry, i) => entry - share * v[i]);
  };
  return (x) => reflect(reflect(x).map((entry, i) => entry * value(i / (n - 1))));
}

/** Multiplies unknown k by radius · exp(i k). */
export function spiral(radius: number): Action {
  return (x) =>
    x.map((value, i) => radius * (Math.cos(i >> 1) * value + Math.sin(i >> 1) * (i % 2 ? x[i - 1] : -x[i + 1])));
}

/** Chandrasekhar's H-equation by the midpoint rule. The mean of its solution is 2 (1 − √(1 − c)) / c. */
export function chandrasekhar(size: number, c: number): FixedPointMap {
  return {
    size,
    affine: false,
    apply(x, y) {
      for (let i = 0; i < size; i++) {
        y[i] = 1 / (1 - (c / (2 * size)) * x.reduce((sum, h, j) => sum + (h * (i + 0.5)) / (i + j + 1), 0));
      }
    },
  };
}

/** A map that lists the points at which it is applied. */
export function watched(map: FixedPointMap): FixedPointMap & { readonly points: Float64Array[] } {
  const points: Float64Array[] = [];
  return { ...map, points, apply: (x, y) => (points.push(x.slice()), map.apply(x, y)) };
}
