import type { Facets, Mesh, Piece } from '@schwarzkit/core';
import { childrenOf } from '../reference/children.js';
import { elementType } from '../reference/element-types.js';
import { SIDE_RADIX, unpackFacets } from '../structure/facets.js';

/** The sides of children that lie on these sides of their parents. */
function childFacets({ elements, dimension }: Mesh, { cells, sides }: Facets, position: Uint8Array): Facets {
  const found: number[] = [];
  cells.forEach((cell, k) => {
    const { shape, reference } = elementType(elements[dimension].types[cell]);
    const { normal, corners } = reference.facets[sides[k]];
    const height = (x: Float64Array, corner: number): number =>
      normal[0] * x[3 * corner] + normal[1] * x[3 * corner + 1] + normal[2] * x[3 * corner + 2];
    const level = height(reference.corners, corners[0]);
    for (let child = cell << dimension; child < (cell + 1) << dimension; child++) {
      const x = childrenOf(shape)[position[child]];
      // A child's corner lies on the side, or at least a quarter within.
      const side = reference.facets.findIndex((facet) => facet.corners.every((c) => height(x, c) > level - 0.1));
      if (side >= 0) found.push(SIDE_RADIX * child + side);
    }
  });
  return unpackFacets(found);
}

/** The whole's numbers for the children of cells with these numbers. */
export function childNumbers(numbers: Float64Array, dimension: number): Float64Array {
  const each = 1 << dimension;
  return new Float64Array(each * numbers.length).map((_, child) => each * numbers[child >> dimension] + (child % each));
}

/** What the children of a piece's cells are in the refined whole. Each takes its parent's owner, part and layer. */
export function childPiece(coarse: Mesh, piece: Piece, position: Uint8Array): Piece {
  const { dimension } = coarse;
  const count = position.length;
  return {
    cells: childNumbers(piece.cells, dimension),
    owners: new Int32Array(count).map((_, child) => piece.owners[child >> dimension]),
    parts: new Int32Array(count).map((_, child) => piece.parts[child >> dimension]),
    layerOf: new Uint8Array(count).map((_, child) => piece.layerOf[child >> dimension]),
    layers: piece.layers,
    skin: piece.skin,
    cut: childFacets(coarse, piece.cut, position),
    whole: { ...piece.whole, cells: piece.whole.cells * 2 ** dimension },
  };
}
