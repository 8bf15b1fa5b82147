import type { Mesh } from '@schwarzkit/core';
import { cellMap, cellMeasures, facetGeometry, quadrature, topology, type CellMap } from '@schwarzkit/mesh';
import { ruleOn } from '../integration/table.js';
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
  /** By face: its measure, which is 1 for a point. Times the normal it is ∫ n, so even curved sides close their cell. */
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

/** The direction and the size of ∫ n over a side of the cell that `map` is on. */
function vectorArea(map: CellMap, side: number): { normal: Float64Array; measure: number } {
  const { shape, order } = map.type;
  const { points, weights } = ruleOn(shape, side, (facet) => quadrature(facet, 2 * order));
  const [sum, normal] = [new Float64Array(3), new Float64Array(3)];
  weights.forEach((weight, q) => {
    const density = map.at(points, 3 * q).facetNormal(side, normal);
    for (let axis = 0; axis < 3; axis++) sum[axis] += weight * density * normal[axis];
  });
  const measure = Math.hypot(...sum);
  return { normal: sum.map((x) => x / measure), measure };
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
  const map = cellMap(mesh);
  for (let cell = 0; cell < measures.length; cell++) {
    const { order, dimension } = map.setCell(cell).type;
    const mayBend = dimension === mesh.spaceDimension && dimension > 1 && !map.affine && (order > 1 || dimension === 3);
    for (let side = sideStart[cell]; side < sideStart[cell + 1]; side++) {
      const { centre, ...flat } = facetGeometry(mesh, cell, side - sideStart[cell]);
      const { normal, measure } = mayBend ? vectorArea(map, side - sideStart[cell]) : flat;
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
