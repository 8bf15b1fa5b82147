import type { Mesh } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';

/** The cells in an order that keeps neighbours close: a grid's own, or else along a Z-order curve. */
export function localCellOrder(mesh: Mesh): Int32Array {
  const count = cellCount(mesh);
  const order = new Int32Array(count);
  if (mesh.grid) {
    for (let cell = 0; cell < count; cell++) order[cell] = cell;
    return order;
  }
  const { coordinates, spaceDimension } = mesh;
  const { start, index } = mesh.elements[mesh.dimension].nodes;
  const low = [Infinity, Infinity, Infinity];
  const width = [-Infinity, -Infinity, -Infinity];
  for (let axis = 0; axis < spaceDimension; axis++) {
    for (let cell = 0; cell < count; cell++) {
      const x = coordinates[3 * index[start[cell]] + axis];
      low[axis] = Math.min(low[axis], x);
      width[axis] = Math.max(width[axis], x);
    }
    width[axis] -= low[axis];
  }

  // Each bit of a cell's key halves the box across its longest side.
  const cuts = Array.from({ length: Math.ceil(Math.log2(count + 1)) }, () => {
    const axis = width.indexOf(Math.max(...width));
    return { axis, half: (width[axis] /= 2) };
  });
  const keys = new Int32Array(count);
  const next = new Int32Array(2 ** cuts.length + 1);
  const rest = new Float64Array(3);
  for (let cell = 0; cell < count; cell++) {
    for (let axis = 0; axis < spaceDimension; axis++)
      rest[axis] = coordinates[3 * index[start[cell]] + axis] - low[axis];
    let key = 0;
    for (const { axis, half } of cuts) {
      const upper = Number(rest[axis] >= half);
      rest[axis] -= upper * half;
      key = 2 * key + upper;
    }
    keys[cell] = key;
    next[key + 1]++;
  }
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  for (let cell = 0; cell < count; cell++) order[next[keys[cell]]++] = cell;
  return order;
}
