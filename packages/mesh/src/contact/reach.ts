import type { Mesh } from '@schwarzkit/core';
import { cellMap } from '../geometry/cell-map.js';
import { nodeCells } from '../structure/adjacency.js';
import { cellCount } from '../structure/elements.js';

/** Neighbours that turn by more than this meet at a corner of the shape, not on a curve that they approximate. */
const CORNER = Math.PI / 3;

/** Coordinates in a file keep at least this many digits of a cell's size. */
const ROUNDING = 1e-5;

/** The unit tangent of each cell of a curve, or the unit normal of each cell of a surface, and the cells' sizes. */
export function directionsOf(mesh: Mesh): { directions: Float64Array; sizes: Float64Array } {
  const map = cellMap(mesh);
  const sizes = new Float64Array(cellCount(mesh));
  const directions = new Float64Array(3 * sizes.length);
  for (let cell = 0; cell < sizes.length && mesh.dimension > 0; cell++) {
    const J = map.setCell(cell).at(map.type.reference.centre).jacobian;
    const direction =
      mesh.dimension === 1
        ? [J[0], J[3], J[6]]
        : [J[3] * J[7] - J[6] * J[4], J[6] * J[1] - J[0] * J[7], J[0] * J[4] - J[3] * J[1]];
    const length = Math.hypot(...direction);
    direction.forEach((x, axis) => (directions[3 * cell + axis] = x / length));
    sizes[cell] = Math.max(Math.hypot(J[0], J[3], J[6]), Math.hypot(J[1], J[4], J[7]));
  }
  return { directions, sizes };
}

/** The product of entry i of one list of vectors with entry j of another. */
export function dotAt(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

/**
 * How far each cell may lie from the shape that it stands for. A chord of length h that turns by θ from its neighbour
 * lies h θ / 8 from its arc; twice that is allowed. So flat faces must meet, while meshes of one curved face touch.
 */
export function reachOf(mesh: Mesh, { directions, sizes }: ReturnType<typeof directionsOf>): Float64Array {
  if (mesh.dimension === 0) {
    const extent = mesh.coordinates.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
    return sizes.map(() => 1e-9 * extent);
  }
  const { nodes } = mesh.elements[mesh.dimension];
  const around = nodeCells(mesh);
  return sizes.map((size, cell) => {
    let turn = 0;
    for (let k = nodes.start[cell]; k < nodes.start[cell + 1]; k++) {
      const node = nodes.index[k];
      for (let at = around.start[node]; at < around.start[node + 1]; at++) {
        const angle = Math.acos(Math.min(1, Math.abs(dotAt(directions, cell, directions, around.index[at]))));
        if (angle <= CORNER) turn = Math.max(turn, angle);
      }
    }
    return size * (ROUNDING + turn / 4);
  });
}
