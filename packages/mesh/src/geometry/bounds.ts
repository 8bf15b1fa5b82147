import type { Mesh } from '@schwarzkit/core';
import { usedNodes } from '../structure/elements.js';

/** The least and greatest x, y and z. */
export interface Bounds {
  readonly min: number[];
  readonly max: number[];
}

/** The box around the nodes that cells use. A piece gives that of its whole, so that all ranks agree. */
export function bounds({
  coordinates,
  elements,
  dimension,
  piece,
}: Pick<Mesh, 'coordinates' | 'elements' | 'dimension' | 'piece'>): Bounds {
  if (piece) return { min: [...piece.whole.bounds.min], max: [...piece.whole.bounds.max] };
  const min = [Infinity, Infinity, Infinity];
  const max = [-Infinity, -Infinity, -Infinity];
  const used = usedNodes(coordinates.length / 3, [elements[dimension]]);
  for (let k = 0; k < used.length; k++) {
    for (let axis = 0; axis < 3; axis++) {
      const x = coordinates[3 * used[k] + axis];
      if (x < min[axis]) min[axis] = x;
      if (x > max[axis]) max[axis] = x;
    }
  }
  return { min, max };
}

/** The number of leading axes that hold the cells: each later coordinate is constant, but for rounding. */
export function findSpaceDimension(mesh: Pick<Mesh, 'coordinates' | 'elements' | 'dimension'>): number {
  if (mesh.dimension === 3) return 3;
  const { min, max } = bounds(mesh);
  const extents = max.map((x, axis) => x - min[axis]);
  const size = Math.max(...extents);
  const last = extents.findLastIndex(
    (extent, axis) => extent > 1e-12 * size + 8 * Number.EPSILON * Math.abs(max[axis]),
  );
  return Math.max(mesh.dimension, last + 1);
}
