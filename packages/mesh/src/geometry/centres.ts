import type { Mesh } from '@schwarzkit/core';
import { elementType, facetElements, perType } from '../reference/element-types.js';
import { cellCount } from '../structure/elements.js';

/** The weight of each node in the image of the reference centre. */
const centreWeights = perType((type) => {
  const weights = new Float64Array(type.nodeCount);
  type.basis(type.reference.centre, weights);
  return weights;
});

const ownNodes = perType(({ spans }) => spans.map((_, node) => node));

/** Writes the centre of a cell, or of one of its sides. A coordinate that all its nodes share comes out exactly. */
export function writeCentre(mesh: Mesh, cell: number, side: number | undefined, centre: Float64Array): Float64Array {
  const { coordinates } = mesh;
  const { types, nodes } = mesh.elements[mesh.dimension];
  const facet = side === undefined ? undefined : facetElements(types[cell])[side];
  const local = facet?.nodes ?? ownNodes(types[cell]);
  const weights = centreWeights((facet?.type ?? elementType(types[cell])).code);
  const first = nodes.start[cell];
  for (let axis = 0; axis < 3; axis++) {
    const origin = coordinates[3 * nodes.index[first + local[0]] + axis];
    let sum = 0;
    for (let k = 1; k < local.length; k++) {
      sum += weights[k] * (coordinates[3 * nodes.index[first + local[k]] + axis] - origin);
    }
    centre[axis] = origin + sum;
  }
  return centre;
}

/** The image of each cell's reference centre, three coordinates each: the centroid, if the cell is affine. */
export function cellCentres(mesh: Mesh): Float64Array {
  const centres = new Float64Array(3 * cellCount(mesh));
  const centre = new Float64Array(3);
  for (let cell = 0; 3 * cell < centres.length; cell++) {
    writeCentre(mesh, cell, undefined, centre);
    for (let axis = 0; axis < 3; axis++) centres[3 * cell + axis] = centre[axis];
  }
  return centres;
}
