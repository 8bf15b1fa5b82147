import type { Complex } from '@schwarzkit/core';

/** The Euclidean norm of the products with `weights`, safe from overflow and underflow. NaN if an entry is not finite. */
export function euclidean(x: Float64Array, weights?: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) largest = Math.max(largest, Math.abs(weights ? weights[i] * x[i] : x[i]));
  if (largest === 0) return 0;
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += ((weights ? weights[i] * x[i] : x[i]) / largest) ** 2;
  return largest * Math.sqrt(sum);
}

/** x + factor · direction, as a new vector. */
export function along(x: Float64Array, factor: number, direction: Float64Array): Float64Array {
  const sum = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) sum[i] = x[i] + factor * direction[i];
  return sum;
}

export function minus(a: Float64Array, b: Float64Array): Float64Array {
  return along(a, -1, b);
}

export function over(x: Float64Array, divisor: number): Float64Array {
  return x.map((value) => value / divisor);
}

/** A point a few units in the last place from x. The golden angle gives offsets without a pattern. */
export function jittered(x: Float64Array): Float64Array {
  return x.map((value, i) => value * (1 + 4 * Number.EPSILON * Math.cos(2.399963229728653 * i)));
}

/** Real or complex vectors under a weighted inner product. */
export class WeightedSpace {
  /** `weights` has an entry for each number, so two for a complex unknown. */
  constructor(
    readonly weights: Float64Array,
    readonly complex: boolean,
  ) {}

  norm(x: Float64Array): number {
    return euclidean(x, this.weights);
  }

  /** Conjugate in a. */
  dot(a: Float64Array, b: Float64Array): Complex {
    const w = this.weights;
    let re = 0;
    let im = 0;
    for (let i = 0; i < w.length; i++) re += w[i] * a[i] * (w[i] * b[i]);
    if (this.complex) for (let i = 0; i < w.length; i += 2) im += w[i] * (a[i] * b[i + 1] - a[i + 1] * b[i]) * w[i];
    return { re, im };
  }

  /** y ← y − c x. */
  subtract({ re, im }: Complex, x: Float64Array, y: Float64Array): void {
    for (let i = 0; i < y.length; i++) y[i] -= re * x[i];
    if (im === 0) return;
    for (let i = 0; i < y.length; i += 2) {
      y[i] += im * x[i + 1];
      y[i + 1] -= im * x[i];
    }
  }
}
