import type { Shape } from '@schwarzkit/core';
import { childrenOf } from '../reference/children.js';
import { quadrature } from '../reference/quadrature.js';
import { frameOf, fromFrame, referenceShape } from '../reference/shapes.js';

/** A function of the reference point that starts at `xi[offset]`. */
export type Integrand = (xi: Float64Array, offset: number) => number;

const DEGREES = [3, 5, 8, 15, 23];
const RELATIVE_TOLERANCE = 1e-12;
/** By dimension. Only a fold or a cusp needs them all. */
const MOST_HALVINGS = [0, 24, 6];

/** ∫ f over a reference shape, by one rule. */
export function integrate(shape: Shape, degree: number, f: Integrand): number {
  const { points, weights } = quadrature(shape, degree);
  let sum = 0;
  for (let q = 0; q < weights.length; q++) sum += weights[q] * f(points, 3 * q);
  return sum;
}

/**
 * ∫ f over a reference line, triangle or square, for a positive f that is not a polynomial and carries the rounding
 * error `noise`. Raises the degree until two rules agree; failing that, integrates over the children.
 */
export function integrateAdaptively(shape: Shape, f: Integrand, noise: number, halvings = 0): number {
  let value = NaN;
  for (const degree of DEGREES) {
    const previous = value;
    value = integrate(shape, degree, f);
    if (Math.abs(value - previous) <= RELATIVE_TOLERANCE * value + noise) return value;
  }
  const { dimension, cornerCount } = referenceShape(shape);
  if (halvings === MOST_HALVINGS[dimension] || Number.isNaN(value)) return value;
  const xi = new Float64Array(3);
  const children = childrenOf(shape);
  let sum = 0;
  for (const corners of children) {
    const frame = frameOf(corners, [0, 1, 2, 3].slice(0, cornerCount));
    const onChild: Integrand = (local, offset) => f(fromFrame(frame, local, offset, xi), 0);
    sum += integrateAdaptively(shape, onChild, noise, halvings + 1);
  }
  return sum / children.length;
}
