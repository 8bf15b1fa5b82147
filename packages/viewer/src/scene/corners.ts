// Cells by their corners alone, and which of their facets are outer.
import type { Elements, Mesh, Shape } from '@schwarzkit/core';
import { childCorners, type ElementType, elementTypes } from '@schwarzkit/mesh';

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
  const [parents, start, index]: number[][] = [[], [0], []];
  for (let cell = 0; cell < types.length; cell++) {
    for (const child of children[types[cell]]) {
      for (const k of child) index.push(nodes.index[nodes.start[cell] + k]);
      start.push(index.length);
      parents.push(cell);
    }
  }
  return {
    types: new Uint8Array(parents.map((cell) => types[cell])),
    nodes: { start: new Int32Array(start), index: new Int32Array(index) },
    parents: new Int32Array(parents),
  };
}

/** Scatters the bits of a number, with the finalizer of MurmurHash3. */
export function scrambled(bits: number): number {
  let mixed = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

export const [UNUSED, INNER, OUTER] = [0, 1, 2];

/**
 * Whether each node is a corner, and if so whether of an outer facet. Each facet's hash is joined to its corners' by
 * exclusive or, so inner facets cancel, in one pass and without the mesh's topology.
 */
export function nodeKinds({ types, nodes: { start, index } }: Cells, count: number): Uint8Array {
  const facetsOf = byType(({ reference }) => reference.facets.map(({ corners }) => corners));
  const simplexCorners = byType(({ reference, dimension }) =>
    reference.cornerCount === dimension + 1 ? dimension + 1 : 0,
  );
  // A node's key lies beside its hash, to share a line of the cache. An odd key marks it as used.
  const state = new Int32Array(2 * count);
  for (let node = 0; node < count; node++) state[2 * node] = scrambled(node + 1) << 1;
  for (let cell = 0; cell < types.length; cell++) {
    const first = start[cell];
    const end = first + simplexCorners[types[cell]];
    if (end > first) {
      let sum = 0;
      let all = 0;
      for (let k = first; k < end; k++) sum = (sum + (state[2 * index[k]] |= 1)) | 0;
      for (let k = first; k < end; k++) {
        const opposite = scrambled((sum - state[2 * index[k]]) | 0);
        state[2 * index[k] + 1] ^= opposite;
        all ^= opposite;
      }
      for (let k = first; k < end; k++) state[2 * index[k] + 1] ^= all;
      continue;
    }
    for (const facet of facetsOf[types[cell]]) {
      let sum = 0;
      for (let k = 0; k < facet.length; k++) sum = (sum + (state[2 * index[first + facet[k]]] |= 1)) | 0;
      const hash = scrambled(sum);
      for (let k = 0; k < facet.length; k++) state[2 * index[first + facet[k]] + 1] ^= hash;
    }
  }
  const kinds = new Uint8Array(count);
  for (let node = 0; node < count; node++) kinds[node] = state[2 * node + 1] ? OUTER : state[2 * node] & 1;
  return kinds;
}

/** The outer facets of solids as triangles: three nodes and the cell for each. */
export function outerTriangles({ types, nodes: { start, index } }: Cells, kinds: Uint8Array): number[] {
  const shapes = byType(({ reference }) => reference);
  /** The facets with outer corners that have been met once, as 8 × cell + side. */
  const open = new Map<number, number>();
  for (let cell = 0; cell < types.length; cell++) {
    const { cornerCount, facets } = shapes[types[cell]];
    const first = start[cell];
    let outer = 0;
    for (let k = first; k < first + cornerCount; k++) outer += kinds[index[k]] >> 1;
    for (let side = 0; outer >= 3 && side < facets.length; side++) {
      const { corners } = facets[side];
      let [low, high, k] = [0, 0, 0];
      for (; k < corners.length && kinds[index[first + corners[k]]] === OUTER; k++) {
        const key = scrambled(index[first + corners[k]] + 1);
        low += key;
        high += scrambled(key) >> 14;
      }
      const name = high * 2 ** 32 + low;
      if (k === corners.length && !open.delete(name)) open.set(name, 8 * cell + side);
    }
  }
  const triangles: number[] = [];
  for (const facet of open.values()) {
    const cell = Math.floor(facet / 8);
    const { corners } = shapes[types[cell]].facets[facet % 8];
    const node = (k: number): number => index[start[cell] + corners[k]];
    for (let k = 2; k < corners.length; k++) triangles.push(node(0), node(k - 1), node(k), cell);
  }
  return triangles;
}
