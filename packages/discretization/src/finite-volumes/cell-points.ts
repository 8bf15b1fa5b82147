import { cellMap } from '@schwarzkit/mesh';
import type { VolumeGeometry } from './geometry.js';

/**
 * The circumcentre of each triangle, tetrahedron and prism, and the centroid of any other cell. The segment between
 * two circumcentres is normal to the face that their cells share.
 */
export function circumcentres({ mesh, centroids }: VolumeGeometry): Float64Array {
  const map = cellMap(mesh);
  const points = centroids.slice();
  const origin = new Float64Array(3);
  for (let cell = 0; 3 * cell < points.length; cell++) {
    const { shape, dimension } = map.setCell(cell).type;
    if (shape !== 'triangle' && shape !== 'tetrahedron' && shape !== 'prism') continue;
    // With edges eₐ from the first corner, the centre solves eₐ · c = |eₐ|² / 2. The Jacobian's columns are the edges.
    const { x, jacobian: J, inverse } = map.at(origin);
    points.set(x, 3 * cell);
    for (let a = 0; a < dimension; a++) {
      const half = (J[a] ** 2 + J[3 + a] ** 2 + J[6 + a] ** 2) / 2;
      for (let axis = 0; axis < 3; axis++) points[3 * cell + axis] += half * inverse[3 * a + axis];
    }
  }
  return points;
}

/** For each side, how far its cell's point lies behind it: negative where that point is beyond the face. */
export function depths(
  { mesh, measures, cellOf, centres, normals }: VolumeGeometry,
  points: Float64Array,
): Float64Array {
  return Float64Array.from(cellOf, (cell, side) => {
    if (mesh.dimension === 1) return measures[cell] / 2;
    let depth = 0;
    for (let axis = 0; axis < 3; axis++) {
      depth += (centres[3 * side + axis] - points[3 * cell + axis]) * normals[3 * side + axis];
    }
    return depth;
  });
}
