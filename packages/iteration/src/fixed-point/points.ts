import { InputError } from '@schwarzkit/core';
import { demand } from '../stopping.js';
import { minus, WeightedSpace } from '../vectors.js';
import type { FixedPointMap } from './contract.js';

/** A point at which the map was applied. Its arrays never change. */
export interface Point {
  readonly x: Float64Array;
  /** S(x). */
  readonly image: Float64Array;
  /** S(x) − x. */
  readonly residual: Float64Array;
  /** The norm of the residual: infinite where the map gave a NaN. */
  readonly defect: number;
  /** The larger of ‖x‖ and ‖S(x)‖. */
  readonly size: number;
}

export function imageOf(map: FixedPointMap, x: Float64Array): Float64Array {
  const image = new Float64Array(x.length);
  map.apply(x, image);
  return image;
}

export function pointAt(map: FixedPointMap, space: WeightedSpace, x: Float64Array): Point {
  const image = imageOf(map, x);
  const residual = minus(image, x);
  const defect = space.norm(residual);
  const size = Math.max(space.norm(x), space.norm(image));
  return { x, image, residual, defect: Number.isNaN(defect) ? Infinity : defect, size };
}

/** The residual that tolerances refer to. */
export function relativeResidual({ defect, size }: Pick<Point, 'defect' | 'size'>): number {
  return defect === 0 || defect === Infinity ? defect : defect / size;
}

/** Checks a map and a vector for it, which is the argument `key`, and gives the space that they belong to. */
export function spaceOf(map: FixedPointMap, x: Float64Array, key: string): WeightedSpace {
  const { size, weights, complex = false } = map;
  const width = complex ? 2 : 1;
  demand(x.length === width * size, key, `${width * size} numbers`, x.length);
  const bad = x.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw new InputError('not-finite', { key, message: `Entry ${bad} is ${x[bad]}.` });
  if (weights) {
    demand(weights.length === size, 'weights', `${size} numbers, one for each unknown`, weights.length);
    const unfit = weights.find((weight) => !(weight > 0 && weight < Infinity));
    demand(unfit === undefined, 'weights', 'positive finite numbers', unfit);
  }
  const each = new Float64Array(x.length).map((_, i) => weights?.[Math.floor(i / width)] ?? 1);
  return new WeightedSpace(each, complex);
}

/** A complex map on its real and imaginary parts. A term such as |u|² u has a derivative only over the reals. */
export function realForm(map: FixedPointMap, space: WeightedSpace): FixedPointMap {
  const { size, affine, key, blocks } = map;
  return {
    size: 2 * size,
    affine,
    key,
    weights: space.weights,
    blocks: blocks && { start: blocks.start.map((first) => 2 * first), reads: blocks.reads },
    apply: (x, y) => map.apply(x, y),
  };
}
