import type { Adjacency } from '@schwarzkit/core';
import { checkLists } from './check.js';

/** The connected pieces of a graph, numbered in the order of their lowest vertices. */
export interface Components {
  readonly count: number;
  readonly componentOf: Int32Array;
}

/** Finds the connected components. An edge joins its ends even if stored in one direction, so a matrix will do. */
export function connectedComponents(graph: Adjacency): Components {
  checkLists(graph, 'graph');
  return componentsWithin(graph, undefined);
}

/** The components that remain when the edges between different parts are removed. */
export function componentsWithin({ start, index }: Adjacency, partOf: Int32Array | undefined): Components {
  // Union-find reads the edges in storage order, unlike a search. A parent is never above its child.
  const n = start.length - 1;
  const parent = new Int32Array(n);
  for (let v = 0; v < n; v++) parent[v] = v;
  for (let v = 0; v < n; v++) {
    let root = findRoot(parent, v);
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = index[p];
      if (partOf && partOf[u] !== partOf[v]) continue;
      const other = findRoot(parent, u);
      if (other > root) parent[other] = root;
      else root = parent[root] = other;
    }
  }
  let count = 0;
  for (let v = 0; v < n; v++) parent[v] = parent[v] === v ? count++ : parent[parent[v]];
  return { count, componentOf: parent };
}

function findRoot(parent: Int32Array, v: number): number {
  for (; parent[v] !== v; v = parent[v]) parent[v] = parent[parent[v]];
  return v;
}
