import type { Elements, Mesh } from '@schwarzkit/core';
import { TETRAHEDRON_TURNS } from '../reference/children.js';
import { elementType } from '../reference/element-types.js';
import { allocateElements, nodeCount } from '../structure/elements.js';
import { Midpoints } from './midpoints.js';
import { patternsOf } from './pattern.js';

/** The elements of a refined mesh. The children of element e of dimension d are 2ᵈe up to 2ᵈ(e + 1). */
export interface Split {
  readonly elements: readonly Elements[];
  /** By dimension, the pattern that each coarse element took. */
  readonly turns: readonly Uint8Array[];
  /** The coarse nodes keep their numbers, and new ones follow. */
  readonly nodeCount: number;
  readonly midpoints: Midpoints;
}

/** Nodes of a refined 27-node hexahedron. */
const MOST_POINTS = 5 ** 3;

/**
 * The turn whose worst child has the best mean ratio. Children have equal volumes, so that is the least sum of squared
 * edges, which for an inner child exceeds a corner child's by ¼ (|x₁ − x₀ + x₃ − x₂|² − |x₂ − x₀|²), or the same with
 * |x₃ − x₁|². Each child could go on with Bey's turn, which brings no new shapes; so the worst shape at any level is no
 * worse than at the first. Kuhn's tetrahedra give Kuhn's again.
 */
function bestTurn(coordinates: Float64Array, index: Int32Array, first: number): number {
  let best = 0;
  let least = Infinity;
  for (let turn = 0; turn < TETRAHEDRON_TURNS.length; turn++) {
    const corners = TETRAHEDRON_TURNS[turn];
    let diagonal = 0;
    let edge02 = 0;
    let edge13 = 0;
    for (let axis = 0; axis < 3; axis++) {
      const x0 = coordinates[3 * index[first + corners[0]] + axis];
      const x1 = coordinates[3 * index[first + corners[1]] + axis];
      const x2 = coordinates[3 * index[first + corners[2]] + axis];
      const x3 = coordinates[3 * index[first + corners[3]] + axis];
      diagonal += (x1 - x0 + (x3 - x2)) ** 2;
      edge02 += (x2 - x0) ** 2;
      edge13 += (x3 - x1) ** 2;
    }
    const excess = diagonal - Math.min(edge02, edge13);
    // Rounding must not decide a tie, or the result would depend on the units.
    if (excess >= least - 1e-10 * diagonal) continue;
    least = excess;
    best = turn;
  }
  return best;
}

/** Enters the mid-edge and mid-face nodes that second-order elements already have. */
function enterExisting({ types, nodes }: Elements, areCells: boolean, midpoints: Midpoints): void {
  const corners = new Int32Array(8);
  for (let element = 0; element < types.length; element++) {
    const { order, nodeCount, reference } = elementType(types[element]);
    if (order === 1) continue;
    const { points } = patternsOf(types[element])[0];
    const first = nodes.start[element];
    for (let k = 0; k < reference.cornerCount; k++) corners[k] = nodes.index[first + k];
    for (let k = reference.cornerCount; k < nodeCount; k++) {
      if (!(areCells && points[k].interior)) midpoints.nodeAmid(corners, points[k].span, nodes.index[first + k]);
    }
  }
}

/** Splits the elements of every dimension. The cells go first, so that the others take their nodes. */
export function splitElements(mesh: Mesh): Split {
  const midpoints = new Midpoints();
  const elements: Elements[] = [];
  const turns = mesh.elements.map(({ types }) => new Uint8Array(types.length));
  const nodeAt = new Int32Array(MOST_POINTS);
  let count = nodeCount(mesh);

  for (let dimension = mesh.dimension; dimension >= 0; dimension--) {
    const { types, nodes } = mesh.elements[dimension];
    const areCells = dimension === mesh.dimension;
    enterExisting(mesh.elements[dimension], areCells, midpoints);
    const childTypes = new Uint8Array(types.length << dimension);
    for (let child = 0; child < childTypes.length; child++) childTypes[child] = types[child >> dimension];
    const { index } = (elements[dimension] = allocateElements(childTypes)).nodes;

    for (let element = 0, size = 0; element < types.length; element++) {
      const type = elementType(types[element]);
      const first = nodes.start[element];
      if (type.shape === 'tetrahedron') turns[dimension][element] = bestTurn(mesh.coordinates, nodes.index, first);
      const { points, children } = patternsOf(type.code)[turns[dimension][element]];
      for (let k = 0; k < points.length; k++) {
        if (k < (areCells ? type.nodeCount : type.reference.cornerCount)) nodeAt[k] = nodes.index[first + k];
        else if (areCells && points[k].interior) nodeAt[k] = count;
        else nodeAt[k] = midpoints.nodeAmid(nodeAt, points[k].span, count);
        if (nodeAt[k] === count) count++;
      }
      for (const child of children) for (let k = 0; k < child.length; k++) index[size++] = nodeAt[child[k]];
    }
  }
  return { elements, turns, nodeCount: count, midpoints };
}
