import type { Mesh } from '@schwarzkit/core';
import { bounds, cellCount, type Bounds } from '@schwarzkit/mesh';

/** For each node, its place among 2^bits boxes on a Z-order curve. Each bit halves the box across its longest side. */
function curveKeys({ coordinates, spaceDimension }: Mesh, bits: number, { min, max }: Bounds): Int32Array {
  const width = max.slice(0, spaceDimension).map((x, axis) => x - min[axis]);
  const bitsOf = width.map((): number[] => []);
  for (let bit = bits - 1; bit >= 0; bit--) {
    const axis = width.indexOf(Math.max(...width));
    width[axis] /= 2;
    bitsOf[axis].unshift(bit);
  }
  const keys = new Int32Array(coordinates.length / 3);
  bitsOf.forEach((own, axis) => {
    if (own.length === 0 || !(width[axis] > 0)) return;
    // The bits that each slice across this axis gives to the key.
    const spread = new Int32Array(2 ** own.length);
    own.forEach((bit, k) => {
      for (let slice = 0; slice < 1 << k; slice++) spread[(1 << k) + slice] = spread[slice] | (1 << bit);
    });
    const [low, step] = [min[axis], width[axis]];
    for (let node = 0; node < keys.length; node++) {
      keys[node] |= spread[Math.max(0, Math.min(spread.length - 1, (coordinates[3 * node + axis] - low) / step)) | 0];
    }
  });
  return keys;
}

/** The cells in an order that keeps neighbours close: a grid's own, or else along a Z-order curve. */
export function localCellOrder(mesh: Mesh): Int32Array {
  const count = cellCount(mesh);
  const order = new Int32Array(count);
  if (mesh.grid) {
    for (let cell = 0; cell < count; cell++) order[cell] = cell;
    return order;
  }
  const { start, index } = mesh.elements[mesh.dimension].nodes;
  const bits = Math.ceil(Math.log2(count + 1));
  const keys = curveKeys(mesh, bits, bounds(mesh));
  const next = new Int32Array(2 ** bits + 1);
  for (let cell = 0; cell < count; cell++) next[keys[index[start[cell]]] + 1]++;
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  for (let cell = 0; cell < count; cell++) order[next[keys[index[start[cell]]]]++] = cell;
  return order;
}
