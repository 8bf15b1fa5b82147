import type { Elements, Mesh } from '@schwarzkit/core';
import { elementType } from '../reference/element-types.js';

/** The number of elements of the highest dimension. */
export function cellCount(mesh: Mesh): number {
  return mesh.elements[mesh.dimension].types.length;
}

/** The number of nodes, used or not. */
export function nodeCount(mesh: Mesh): number {
  return mesh.coordinates.length / 3;
}

/** from, from + 1, … with `count` entries. */
export function range(count: number, from = 0): Int32Array {
  const values = new Int32Array(count);
  for (let k = 0; k < count; k++) values[k] = from + k;
  return values;
}

/** The positions below `count` that pass a test, ascending. */
export function positionsWhere(count: number, test: (position: number) => boolean): Int32Array {
  const found = new Int32Array(count);
  let size = 0;
  for (let k = 0; k < count; k++) if (test(k)) found[size++] = k;
  return size === count ? found : found.slice(0, size);
}

/** Replaces each entry by the sum up to it, in place: sizes stored one place late become starts. */
export function accumulate(sizes: Int32Array): Int32Array {
  for (let k = 1; k < sizes.length; k++) sizes[k] += sizes[k - 1];
  return sizes;
}

/** A copy with twice the room. */
export function doubled(values: Int32Array): Int32Array<ArrayBuffer> {
  const larger = new Int32Array(2 * values.length);
  larger.set(values);
  return larger;
}

/** Elements of these types, whose nodes are still to be written. */
export function allocateElements(types: Uint8Array): Elements {
  const start = new Int32Array(types.length + 1);
  for (let k = 0; k < types.length; k++) start[k + 1] = start[k] + elementType(types[k]).nodeCount;
  return { types, nodes: { start, index: new Int32Array(start[types.length]) } };
}

/** The elements of `a`, then those of `b`. */
export function joinElements(a: Elements, b: Elements): Elements {
  const types = new Uint8Array(a.types.length + b.types.length);
  types.set(a.types);
  types.set(b.types, a.types.length);
  const joined = allocateElements(types);
  joined.nodes.index.set(a.nodes.index);
  joined.nodes.index.set(b.nodes.index, a.nodes.index.length);
  return joined;
}

/** A copy of the chosen elements. */
export function pickElements({ types, nodes }: Elements, chosen: Int32Array): Elements {
  const pickedTypes = new Uint8Array(chosen.length);
  for (let k = 0; k < chosen.length; k++) pickedTypes[k] = types[chosen[k]];
  const picked = allocateElements(pickedTypes);
  let size = 0;
  for (const element of chosen) {
    for (let at = nodes.start[element]; at < nodes.start[element + 1]; at++)
      picked.nodes.index[size++] = nodes.index[at];
  }
  return picked;
}

/** The chosen rows of a table with `width` numbers a row. */
export function pickRows(values: Float64Array, width: number, chosen: Int32Array): Float64Array {
  const picked = new Float64Array(width * chosen.length);
  for (let row = 0; row < chosen.length; row++) {
    for (let k = 0; k < width; k++) picked[width * row + k] = values[width * chosen[row] + k];
  }
  return picked;
}

/** The ascending nodes, out of `count`, that any of these elements use. */
export function usedNodes(count: number, lists: readonly Elements[]): Int32Array {
  const used = new Uint8Array(count);
  for (const { nodes } of lists) for (let at = 0; at < nodes.index.length; at++) used[nodes.index[at]] = 1;
  return positionsWhere(count, (node) => used[node] === 1);
}
