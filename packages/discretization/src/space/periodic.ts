import { referenceShape, topology } from '@schwarzkit/mesh';
import { DisjointSets } from '../disjoint-sets.js';
import { entitiesOf } from '../elements/finite-element.js';
import { nodesInOrder, type Numbering } from './numbering.js';
import type { Space } from './space.js';

/**
 * Makes one function of each set of periodic images. It goes by pairs of facets, because the images of its corners
 * do not identify an edge: with two cells along an axis, both edges have the same ones.
 */
export function joinPeriodic(space: Space, periodic: Int32Array): Numbering {
  const { mesh } = space;
  const { nodes } = mesh.elements[mesh.dimension];
  const { start, index } = space.cellFunctions;
  const { facetStart, neighbour, neighbourSide } = topology(mesh);
  const cornersOf = (cell: number, side: number): number[] =>
    referenceShape(space.element(cell).shape).facets[side].corners;

  /** The functions on a side, in an order that its image shares. */
  function functionsOn(cell: number, side: number): number[] {
    const corners = cornersOf(cell, side);
    return entitiesOf(space.element(cell))
      .filter((entity) => entity.corners.every((corner) => corners.includes(corner)))
      .map((entity) => {
        const images = entity.corners.map((corner) => periodic[nodes.index[nodes.start[cell] + corner]]);
        return { name: images.toSorted((a, b) => a - b).join(), nodes: nodesInOrder(entity, images) };
      })
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .flatMap((entity) => entity.nodes.map((node) => index[start[cell] + node]));
  }

  const sets = new DisjointSets(space.size);
  for (let cell = 0; cell + 1 < facetStart.length; cell++) {
    for (let facet = facetStart[cell], side = 0; facet < facetStart[cell + 1]; facet++, side++) {
      const other = neighbour[facet];
      if (other < cell) continue;
      const node = nodes.index[nodes.start[cell] + cornersOf(cell, side)[0]];
      if (cornersOf(other, neighbourSide[facet]).some((corner) => nodes.index[nodes.start[other] + corner] === node))
        continue;
      const images = functionsOn(other, neighbourSide[facet]);
      functionsOn(cell, side).forEach((own, k) => sets.join(own, images[k]));
    }
  }

  const numbers = new Int32Array(space.size);
  let size = 0;
  for (let i = 0; i < space.size; i++) numbers[i] = sets.find(i) === i ? size++ : numbers[sets.find(i)];
  return { size, cellFunctions: { start, index: index.map((i) => numbers[i]) } };
}
