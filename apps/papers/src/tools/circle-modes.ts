import { inverse, Matrix } from 'ml-matrix';

/**
 * What two sweeps do to the error of (1 − d²/dλ²) u = f on the arcs [0, π + δ] and [π, 2π + δ], in the basis e^λ, e^−λ.
 * The arcs match ∂u/∂n + p u, each with its own p, or without any the values.
 */
export function twoSweepsOnCircle(overlap: number, p?: readonly [number, number]): Matrix {
  const { PI } = Math;
  const matched = (arc: number, ends: number[]): Matrix =>
    new Matrix(
      ends.map((at, end) => [1, -1].map((rate) => (p ? (2 * end - 1) * rate + p[arc] : 1) * Math.exp(rate * at))),
    );
  const first = inverse(matched(0, [0, PI + overlap])).mmul(matched(0, [2 * PI, PI + overlap]));
  return first.mmul(inverse(matched(1, [PI, 2 * PI + overlap]))).mmul(matched(1, [PI, overlap]));
}
