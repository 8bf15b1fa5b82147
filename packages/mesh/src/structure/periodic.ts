import type { Facets, Mesh } from '@schwarzkit/core';
import { elementType } from '../reference/element-types.js';

/** A facet and its corners, sorted by the nodes that stand for them: corner k of its image is the image of corner k. */
interface SortedFacet {
  readonly cell: number;
  readonly side: number;
  readonly corners: readonly number[];
}

/** Whether the corners `b` are the corners `a`, all moved by one vector. */
export function isTranslate(coordinates: Float64Array, a: readonly number[], b: readonly number[]): boolean {
  for (let k = 1; k < a.length; k++) {
    let length = 0;
    let mismatch = 0;
    for (let axis = 0; axis < 3; axis++) {
      const edge = coordinates[3 * a[k] + axis] - coordinates[3 * a[0] + axis];
      length += edge ** 2;
      mismatch += (coordinates[3 * b[k] + axis] - coordinates[3 * b[0] + axis] - edge) ** 2;
    }
    // A false image is off by a whole period, so the test can be generous.
    if (mismatch > 1e-8 * length) return false;
  }
  return true;
}

/**
 * Each facet that has an image on the opposite side, with that image. Identified corners do not settle this: with two
 * cells along a periodic axis, facets that lie side by side have the same ones. The image is also a translate.
 */
export function pairPeriodicFacets(mesh: Mesh, periodic: Int32Array, facets: Facets): [SortedFacet, SortedFacet][] {
  const { types, nodes } = mesh.elements[mesh.dimension];
  const compare = ({ corners: a }: SortedFacet, { corners: b }: SortedFacet): number => {
    let order = a.length - b.length;
    for (let k = 0; order === 0 && k < a.length; k++) order = periodic[a[k]] - periodic[b[k]];
    return order;
  };
  const sorted = Array.from(facets.cells, (cell, k): SortedFacet => {
    const side = facets.sides[k];
    const local = elementType(types[cell]).reference.facets[side].corners;
    const corners = local.map((corner) => nodes.index[nodes.start[cell] + corner]);
    return { cell, side, corners: corners.sort((a, b) => periodic[a] - periodic[b]) };
  }).sort(compare);

  const pairs: [SortedFacet, SortedFacet][] = [];
  sorted.forEach((facet, k) => {
    for (let other = k + 1; other < sorted.length && compare(facet, sorted[other]) === 0; other++) {
      if (!isTranslate(mesh.coordinates, facet.corners, sorted[other].corners)) continue;
      pairs.push([facet, sorted[other]], [sorted[other], facet]);
    }
  });
  return pairs;
}
