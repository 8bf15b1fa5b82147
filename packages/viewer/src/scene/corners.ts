// Cells by their corners alone.
import type { Elements, Mesh, Shape } from '@schwarzkit/core';
import { childCorners, type ElementType, elementTypes } from '@schwarzkit/mesh';
import { List } from './list.js';

/** Cells whose first nodes are their corners. `parents` has the mesh's cell of each, where they were split. */
export interface Cells extends Elements {
  readonly parents?: Int32Array;
}

/** The simplices that fill each shape, as lists of its corners. */
const SIMPLICES: Partial<Record<Shape, string>> = {
  quadrilateral: '012 023',
  hexahedron: '0126 0236 0376 0746 0456 0516',
  prism: '0123 1234 2345',
};

export function simplicesOf(shape: Shape, cornerCount: number): number[][] {
  return (SIMPLICES[shape] ?? '0123'.slice(0, cornerCount)).split(' ').map((word) => Array.from(word, Number));
}

/** A table by Gmsh number, for inner loops. */
export function byType<T>(compute: (type: ElementType) => T): T[] {
  const table: T[] = [];
  for (const type of elementTypes) table[type.code] = compute(type);
  return table;
}

/** The nodes of a quadratic cell's children. A cell that lacks some of them is its own only child. */
function childrenOf({ shape, order, dimension, referenceNodes, nodeCount, reference }: ElementType): number[][] {
  const corners = Array.from({ length: reference.cornerCount }, (_, k) => k);
  if (order === 1) return [corners];
  const place = (points: Float64Array, k: number): string => points.subarray(3 * k, 3 * k + 3).join();
  const nodes = Array.from({ length: nodeCount }, (_, k) => place(referenceNodes, k));
  const children = Array.from({ length: 2 ** dimension }, (_, child) =>
    corners.map((k) => nodes.indexOf(place(childCorners(shape, child), k))),
  );
  return children.flat().includes(-1) ? [corners] : children;
}

/** Splits quadratic cells, so that every node is a corner. */
export function splitCells({ elements, dimension }: Mesh): Cells {
  const { types, nodes } = elements[dimension];
  const present = elementTypes.filter(({ code }) => types.includes(code));
  if (present.every(({ order }) => order === 1)) return elements[dimension];
  const children = byType((type) => (present.includes(type) ? childrenOf(type) : []));
  const count = 2 ** dimension * types.length;
  const [parents, start, index] = [new List(count), new List(count + 1), new List((dimension + 1) * count)];
  const childTypes = new Uint8Array(count);
  start.push(0);
  for (let cell = 0; cell < types.length; cell++) {
    const own = children[types[cell]];
    for (let child = 0; child < own.length; child++) {
      for (let k = 0; k < own[child].length; k++) index.push(nodes.index[nodes.start[cell] + own[child][k]]);
      childTypes[parents.length] = types[cell];
      start.push(index.length);
      parents.push(cell);
    }
  }
  return {
    types: childTypes.subarray(0, parents.length),
    nodes: { start: start.values, index: index.values },
    parents: parents.values,
  };
}
