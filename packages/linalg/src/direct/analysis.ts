import type { Adjacency, Choice } from '@schwarzkit/core';
import { graphOf } from '@schwarzkit/graph';
import { type EliminationTree, invert } from './elimination-tree.js';
import { orderGraph, type Ordering } from './ordering.js';

/** What the pattern of A + Aᵀ alone says of the factors. Unknowns are numbered by their place in `order`. */
export interface Analysis {
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** Supernode s, in postorder, has the pivots from `first[s]` up to `first[s + 1]`. */
  readonly first: Int32Array;
  readonly supernodeOf: Int32Array;
  readonly childCount: Int32Array;
  /** The rows of each supernode below its pivots, ascending. */
  readonly below: Adjacency;
  readonly choices: readonly Choice[];
}

// A supernode may store this many zeros, or this share of its entries. Every later solve reads them, so both are small.
const FREE_ZEROS = 16;
const ZERO_SHARE = 0.04;

/** Finds runs of columns with one structure, and merges each with its last child while that adds few zeros. */
function relaxedSupernodes({ parent, counts }: EliminationTree): Int32Array {
  const n = parent.length;
  const first = new Int32Array(n + 1);
  const entries = new Float64Array(n);
  let count = 0;
  for (let begin = 0, end = 0; end < n; begin = end) {
    let held = counts[end++];
    while (end < n && parent[end - 1] === end && counts[end - 1] === counts[end] + 1) held += counts[end++];
    while (count > 0 && parent[begin - 1] !== -1 && parent[begin - 1] < end) {
      const width = end - first[count - 1];
      const stored = (width * (width - 1)) / 2 + width * counts[end - 1];
      if (stored - held - entries[count - 1] > Math.max(FREE_ZEROS, ZERO_SHARE * stored)) break;
      held += entries[--count];
      begin = first[count];
    }
    first[count] = begin;
    entries[count++] = held;
  }
  first[count] = n;
  return first.slice(0, count + 1);
}

/** Orders a square pattern and finds its supernodes. */
export function analyse(pattern: Adjacency, ordering: Ordering): Analysis {
  const graph = graphOf(pattern);
  const { tree, choices } = orderGraph(graph, ordering);
  const { order, parent, counts } = tree;
  const position = invert(order);
  const first = relaxedSupernodes(tree);
  const count = first.length - 1;

  const supernodeOf = new Int32Array(order.length);
  const start = new Int32Array(count + 1);
  for (let s = 0; s < count; s++) {
    for (let k = first[s]; k < first[s + 1]; k++) supernodeOf[k] = s;
    start[s + 1] = start[s] + counts[first[s + 1] - 1] - 1;
  }
  const above = new Int32Array(count);
  const childCount = new Int32Array(count);
  for (let s = 0; s < count; s++) {
    const next = parent[first[s + 1] - 1];
    if (next !== -1) childCount[(above[s] = supernodeOf[next])]++;
  }

  // Row i of L is the union of the paths from its entries in A up to i.
  const index = new Int32Array(start[count]);
  const next = start.slice(0, count);
  const lastRow = new Int32Array(count).fill(-1);
  for (let i = 0; i < order.length; i++) {
    lastRow[supernodeOf[i]] = i;
    for (let e = graph.start[order[i]], end = graph.start[order[i] + 1]; e < end; e++) {
      const j = position[graph.index[e]];
      if (j > i) continue;
      for (let s = supernodeOf[j]; lastRow[s] !== i; s = above[s]) {
        lastRow[s] = i;
        index[next[s]++] = i;
      }
    }
  }
  return { order, position, first, supernodeOf, childCount, below: { start, index }, choices };
}
