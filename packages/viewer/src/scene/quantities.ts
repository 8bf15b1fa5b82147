import type { MeshData } from '@schwarzkit/core';
import { type Quantity, TOP } from './scene.js';

const AXES = ['x', 'y', 'z'];
/** The entries of a 3 × 3 tensor that are shown. */
const TENSOR = { xx: 0, yy: 4, zz: 8, xy: 1, yz: 5, xz: 2 };

/** The components that are shown beside a field's magnitude, by name. */
export function componentsOf({ components }: MeshData, spaceDimension: number): [string, number][] {
  if (components === 1) return [];
  if (components === 9) return Object.entries(TENSOR).filter(([name]) => spaceDimension === 3 || !/[xy]z/.test(name));
  if (components <= 3) return AXES.slice(0, Math.min(components, spaceDimension)).map((axis, c) => [axis, c]);
  return Array.from({ length: Math.min(components, 6) }, (_, c) => [String(c), c]);
}

function magnitudes({ components, values }: MeshData): Float64Array {
  const sizes = new Float64Array(values.length / components);
  for (let k = 0; k < sizes.length; k++) {
    let squares = 0;
    for (let c = components * k; c < components * (k + 1); c++) squares += values[c] * values[c];
    sizes[k] = Math.sqrt(squares);
  }
  return sizes;
}

/** Writes the levels of every `stride`-th value, at the places `picked`, and gives the range of all. */
function level(
  values: Float64Array,
  stride: number,
  picked: ArrayLike<number>,
  levels: Quantity['levels'],
): { min: number; max: number } {
  let min = Number.MAX_VALUE;
  let max = -Number.MAX_VALUE;
  for (let k = 0; k < values.length; k += stride) {
    const value = values[k];
    if (value < min && value > -Infinity) min = value;
    if (value > max && value < Infinity) max = value;
  }
  const half = max / 2 - min / 2 || 1;
  const rounding = levels instanceof Uint16Array ? 0.5 : 0;
  for (let k = 0; k < picked.length; k++) {
    const value = values[stride * picked[k]];
    levels[k] = Number.isFinite(value) ? TOP * ((value / 2 - min / 2) / half) + rounding : TOP + 1;
  }
  return { min, max };
}

/** A scalar field as it is; any other as its magnitude, under its own name, and its components. */
export function quantitiesOf(
  data: MeshData,
  picked: ArrayLike<number>,
  { dimension, spaceDimension }: { dimension: number; spaceDimension: number },
): Quantity[] {
  const { name, on, components, values } = data;
  function quantity(label: string, from: Float64Array, stride: number): Quantity {
    const levels = new (dimension === 1 ? Float32Array : Uint16Array)(picked.length);
    return { name: label, on, ...level(from, stride, picked, levels), levels };
  }
  return [
    quantity(name, components === 1 ? values : magnitudes(data), 1),
    ...componentsOf(data, spaceDimension).map(([axis, c]) =>
      quantity(`${name}_${axis}`, values.subarray(c), components),
    ),
  ];
}
