import type { Elements, Facets, Mesh } from '@schwarzkit/core';
import { elementType, facetElements } from '../reference/element-types.js';
import { nodeCells } from './adjacency.js';
import { allocateElements } from './elements.js';

/** A facet as one number, which sorts by cell and then by side: `SIDE_RADIX * cell + side`. */
export const SIDE_RADIX = 8;

/** The facets with these numbers, sorted and without repeats. */
export function unpackFacets(numbers: ArrayLike<number>): Facets {
  const distinct = Float64Array.from(numbers)
    .sort()
    .filter((value, k, all) => k === 0 || value !== all[k - 1]);
  return {
    cells: Int32Array.from(distinct, (value) => Math.floor(value / SIDE_RADIX)),
    sides: Uint8Array.from(distinct, (value) => value % SIDE_RADIX),
  };
}

/** Finds the number of the facet that an element one dimension down lies on, seen from the first cell; −1 if none. */
export function facetFinder(mesh: Mesh): (element: number) => number {
  const cells = mesh.elements[mesh.dimension];
  const { types, nodes } = mesh.elements[mesh.dimension - 1];
  const { start, index } = nodeCells(mesh);
  const markedBy = new Int32Array(start.length - 1).fill(-1);

  return (element) => {
    const { cornerCount } = elementType(types[element]).reference;
    let pivot = nodes.index[nodes.start[element]];
    for (let k = 0; k < cornerCount; k++) {
      const node = nodes.index[nodes.start[element] + k];
      markedBy[node] = element;
      if (start[node + 1] - start[node] < start[pivot + 1] - start[pivot]) pivot = node;
    }
    for (let at = start[pivot]; at < start[pivot + 1]; at++) {
      const cell = index[at];
      const { facets } = elementType(cells.types[cell]).reference;
      for (let side = 0; side < facets.length; side++) {
        const { corners } = facets[side];
        if (corners.length !== cornerCount) continue;
        let k = 0;
        while (k < cornerCount && markedBy[cells.nodes.index[cells.nodes.start[cell] + corners[k]]] === element) k++;
        if (k === cornerCount) return SIDE_RADIX * cell + side;
      }
    }
    return -1;
  };
}

/** Sides of cells as elements in their own right, of the cells' order. */
export function facetsAsElements({ types, nodes }: Elements, { cells, sides }: Facets): Elements {
  const facets = allocateElements(sides.map((side, k) => facetElements(types[cells[k]])[side].type.code));
  let size = 0;
  cells.forEach((cell, k) => {
    for (const node of facetElements(types[cell])[sides[k]].nodes) {
      facets.nodes.index[size++] = nodes.index[nodes.start[cell] + node];
    }
  });
  return facets;
}
