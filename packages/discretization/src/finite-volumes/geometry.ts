import type { Mesh } from '@schwarzkit/core';
import { cellMap, cellMeasures, facetGeometry, quadrature, topology } from '@schwarzkit/mesh';
import { memoize } from '../memoize.js';

/**
 * The cells and faces of a mesh, as any finite volume scheme needs them. A side is a face as one cell sees it: side s
 * of cell c has the number `sideStart[c] + s`. Points and vectors take three numbers each.
 */
export interface VolumeGeometry {
  readonly mesh: Mesh;
  /** By cell: its length, area or volume. */
  readonly measures: Float64Array;
  readonly centroids: Float64Array;
  readonly sideStart: Int32Array;
  /** By side. */
  readonly cellOf: Int32Array;
  readonly faceOf: Int32Array;
  /** By side: the other side of its face, or −1 on the boundary. Where more cells meet, the next in a ring. */
  readonly across: Int32Array;
  /** By side: the unit normal out of its cell. On a curve or a surface it is tangent to that cell. */
  readonly normals: Float64Array;
  /** By side, since the two sides of a periodic face lie apart. */
  readonly centres: Float64Array;
  /** By face: its measure, which is 1 for a point. */
  readonly areas: Float64Array;
  /** By face: the first of its sides. */
  readonly firstSide: Int32Array;
}

function centroidsOf(mesh: Mesh, count: number): Float64Array {
  const map = cellMap(mesh);
  const centroids = new Float64Array(3 * count);
  for (let cell = 0; cell < count; cell++) {
    const { shape, order, dimension } = map.setCell(cell).type;
    const { points, weights } = quadrature(shape, map.affine ? 1 : (dimension + 1) * order);
    let measure = 0;
    for (let q = 0; q < weights.length; q++) {
      const weight = weights[q] * map.at(points, 3 * q).density;
      measure += weight;
      for (let k = 3 * cell, axis = 0; axis < 3; k++, axis++) {
        centroids[k] += (weight / measure) * (map.x[axis] - centroids[k]);
      }
    }
  }
  return centroids;
}

/** The geometry of a mesh's cells and faces. It is cached, so do not write to it. */
export const volumeGeometry: (mesh: Mesh) => VolumeGeometry = memoize((mesh: Mesh) => {
  const { facetStart: sideStart, neighbour, neighbourSide } = topology(mesh);
  const measures = cellMeasures(mesh);
  const across = neighbour.map((cell, side) => (cell < 0 ? -1 : sideStart[cell] + neighbourSide[side]));
  const cellOf = new Int32Array(across.length);
  const faceOf = new Int32Array(across.length).fill(-1);
  const normals = new Float64Array(3 * across.length);
  const centres = new Float64Array(3 * across.length);
  const [areas, firstSide]: number[][] = [[], []];
  for (let cell = 0; cell < measures.length; cell++) {
    for (let side = sideStart[cell]; side < sideStart[cell + 1]; side++) {
      const { centre, normal, measure } = facetGeometry(mesh, cell, side - sideStart[cell]);
      cellOf[side] = cell;
      centres.set(centre, 3 * side);
      normals.set(normal, 3 * side);
      if (faceOf[side] >= 0) continue;
      for (let next = side; next >= 0 && faceOf[next] < 0; next = across[next]) faceOf[next] = areas.length;
      areas.push(measure);
      firstSide.push(side);
    }
  }
  return {
    mesh,
    measures,
    centroids: centroidsOf(mesh, measures.length),
    sideStart,
    cellOf,
    faceOf,
    across,
    normals,
    centres,
    areas: Float64Array.from(areas),
    firstSide: Int32Array.from(firstSide),
  };
});
