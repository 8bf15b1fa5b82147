import type { Adjacency } from '@schwarzkit/core';
import { checkGraph } from '../structure/check.js';
import type { Graph } from '../structure/graph.js';
import { orderCompressed } from './compress.js';
import { QuotientGraph } from './quotient-graph.js';

/**
 * A fill-reducing order by approximate minimum degree: `order[k]` is the vertex to eliminate k-th.
 * Pivots are ranked by the fill that their degrees imply. Vertices with more than 10 √n neighbours come last.
 * Weights are ignored.
 */
export function minimumDegree(graph: Graph): Int32Array {
  checkGraph(graph);
  // Mean fill favours large supervariables, so all that exist at the start must be known from the start.
  return orderCompressed(graph, (groups, sizes) => eliminationOrder(groups, groups.start.length - 1, sizes));
}

/**
 * Orders the first `count` vertices. The others are a halo: they count towards degrees but are eliminated later, by
 * the caller. Vertex v stands for `sizes[v]` unknowns.
 */
export function eliminationOrder(graph: Adjacency, count: number, sizes: Int32Array | undefined): Int32Array {
  return new QuotientGraph(graph, count, sizes).eliminateAll();
}
