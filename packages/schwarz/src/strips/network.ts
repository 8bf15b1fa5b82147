// A block of a matrix read as a network of conductances, on which interpolation can be built without a mesh.
import type { SparseMatrix } from '@schwarzkit/core';
import { add, diagonal, transpose } from '@schwarzkit/linalg';
import { blank, realPart } from '../distributed/rows.js';

export interface Network {
  /** The conductances −(aᵢⱼ + aⱼᵢ) / 2 within each component of the field, where they are positive. */
  readonly links: SparseMatrix;
  /** Each row's sum: its conductance to the values that are held, if the block has the whole row. */
  readonly ground: Float64Array;
}

/** A coupling below this share of the diagonal is rounding, as across the hypotenuse of a right triangle. */
const ROUNDING = 1e-10;

export function networkOf(block: SparseMatrix, componentOf?: Int32Array): Network {
  const real = realPart(block);
  const { rows, start, index, values } = add(real, transpose(real), -0.5, -0.5);
  const alike = (i: number, j: number): boolean => !componentOf || componentOf[i] === componentOf[j];
  const scale = diagonal(real);
  const links = blank(rows, start[rows], real);
  const ground = new Float64Array(rows);
  for (let i = 0, end = 0; i < rows; i++) {
    for (let k = real.start[i]; k < real.start[i + 1]; k++) if (alike(i, real.index[k])) ground[i] += real.values[k];
    for (let k = start[i]; k < start[i + 1]; k++) {
      const j = index[k];
      if (j === i || !alike(i, j) || values[k] <= ROUNDING * Math.sqrt(Math.abs(scale[i] * scale[j]))) continue;
      links.index[end] = j;
      links.values[end++] = values[k];
    }
    links.start[i + 1] = end;
  }
  return { links, ground };
}

/** The vertices in breadth-first order from some seeds, and the layer of each: −1 if it was not reached. */
export interface Layers {
  readonly order: Int32Array;
  readonly layerOf: Int32Array;
}

/** Searches through the vertices that are `open`. */
export function layersFrom({ links }: Network, seeds: Int32Array, open: (vertex: number) => boolean): Layers {
  const order = new Int32Array(links.rows);
  const layerOf = new Int32Array(links.rows).fill(-1);
  order.set(seeds);
  for (const seed of seeds) layerOf[seed] = 0;
  let end = seeds.length;
  for (let next = 0; next < end; next++) {
    const i = order[next];
    for (let k = links.start[i]; k < links.start[i + 1]; k++) {
      const j = links.index[k];
      if (layerOf[j] >= 0 || !open(j)) continue;
      layerOf[j] = layerOf[i] + 1;
      order[end++] = j;
    }
  }
  return { order: order.subarray(0, end), layerOf };
}
