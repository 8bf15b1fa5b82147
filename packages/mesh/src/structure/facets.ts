import type { Elements, Facets, Mesh } from '@schwarzkit/core';
import { elementType, facetElements, perType } from '../reference/element-types.js';
import { nodeCells } from './adjacency.js';
import { allocateElements } from './elements.js';

/** A facet as one number, which sorts by cell and then by side: `SIDE_RADIX * cell + side`. */
export const SIDE_RADIX = 8;

/** The facets with these numbers, sorted and without repeats. */
export function unpackFacets(numbers: ArrayLike<number>): Facets {
  const sorted = new Float64Array(numbers).sort();
  const cells = new Int32Array(sorted.length);
  const sides = new Uint8Array(sorted.length);
  let count = 0;
  for (let k = 0; k < sorted.length; k++) {
    if (k > 0 && sorted[k] === sorted[k - 1]) continue;
    cells[count] = Math.floor(sorted[k] / SIDE_RADIX);
    sides[count] = sorted[k] - SIDE_RADIX * cells[count];
    count++;
  }
  return { cells: cells.slice(0, count), sides: sides.slice(0, count) };
}

/** For each set of a cell's corners, as bits, the sides that have no others. */
const sidesByCorners = perType(({ reference: { cornerCount, facets } }) => ({
  corners: cornerCount,
  sideOf: Array.from({ length: 2 ** cornerCount }, (_, set) =>
    facets.flatMap(({ corners }, side) =>
      corners.every((k) => (set >> k) & 1) ? [{ side, count: corners.length }] : [],
    ),
  ),
}));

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
      const { sideOf, corners } = sidesByCorners(cells.types[cell]);
      const first = cells.nodes.start[cell];
      let marked = 0;
      for (let k = 0; k < corners; k++) marked |= Number(markedBy[cells.nodes.index[first + k]] === element) << k;
      const sides = sideOf[marked];
      for (let k = 0; k < sides.length; k++)
        if (sides[k].count === cornerCount) return SIDE_RADIX * cell + sides[k].side;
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
