import type { Adjacency } from '@schwarzkit/core';
import { checkGraph } from '../structure/check.js';
import type { Graph } from '../structure/graph.js';
import { QuotientGraph } from './quotient-graph.js';

/**
 * A fill-reducing order by approximate minimum degree: `order[k]` is the vertex to eliminate k-th.
 * Vertices with more than 10 √n neighbours come last. Weights are ignored.
 */
export function minimumDegree(graph: Graph): Int32Array {
  const n = checkGraph(graph);
  return eliminationOrder(graph, n, undefined);
}

/**
 * Orders the first `count` vertices. The others are a halo: they count towards degrees but are eliminated later, by
 * the caller. Vertex v stands for `sizes[v]` unknowns.
 */
export function eliminationOrder(graph: Adjacency, count: number, sizes: Int32Array | undefined): Int32Array {
  return new QuotientGraph(graph, count, sizes).eliminateAll();
}
