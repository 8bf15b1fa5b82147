import type { Adjacency } from '@schwarzkit/core';

/** The inverse of a permutation. */
export function invert(order: Int32Array): Int32Array {
  const position = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) position[order[k]] = k;
  return position;
}

/** The parent of each pivot, or −1, by Liu's algorithm with path compression. */
function parents({ start, index }: Adjacency, order: Int32Array): Int32Array {
  const position = invert(order);
  const parent = new Int32Array(order.length).fill(-1);
  const ancestor = new Int32Array(order.length).fill(-1);
  for (let k = 0; k < order.length; k++) {
    for (let e = start[order[k]], end = start[order[k] + 1]; e < end; e++) {
      for (let j = position[index[e]]; j !== -1 && j < k;) {
        const next = ancestor[j];
        ancestor[j] = k;
        if (next === -1) parent[j] = k;
        j = next;
      }
    }
  }
  return parent;
}

/** An elimination tree in postorder: each subtree is a run of pivots that ends at its root. */
export interface EliminationTree {
  /** The vertex that is eliminated k-th. */
  readonly order: Int32Array;
  readonly parent: Int32Array;
  /** The entries in each column of L, with the diagonal. */
  readonly counts: Int32Array;
  readonly nonzeros: number;
  /** Those of a real Cholesky factorization. */
  readonly flops: number;
}

/**
 * Column counts in near-linear time (Gilbert, Ng and Peyton, 1994). Row i of L is a subtree. Weights of +1 at its
 * entries in A, −1 where consecutive ones meet and −1 above i sum to 1 below each of its nodes, and to 0 elsewhere.
 */
function columnCounts({ start, index }: Adjacency, order: Int32Array, parent: Int32Array): Int32Array {
  const n = order.length;
  const position = invert(order);
  const counts = new Int32Array(n);
  const previous = new Int32Array(n).fill(-1);
  const link = new Int32Array(n);
  for (let j = 0; j < n; j++) link[j] = j;
  for (let j = 0; j < n; j++) {
    if (previous[j] === -1) counts[j]++;
    for (let e = start[order[j]], end = start[order[j] + 1]; e < end; e++) {
      const i = position[index[e]];
      if (i <= j) continue;
      counts[j]++;
      let meeting = previous[i];
      previous[i] = j;
      if (meeting === -1) continue;
      while (link[meeting] !== meeting) meeting = link[meeting] = link[link[meeting]];
      counts[meeting]--;
    }
    if (parent[j] === -1) continue;
    link[j] = parent[j];
    counts[parent[j]] += counts[j] - 1;
  }
  return counts;
}

/** The tree of eliminating a graph in the given order, which is rearranged to a postorder with the same fill. */
export function eliminationTree(graph: Adjacency, given: Int32Array): EliminationTree {
  const n = given.length;
  const above = parents(graph, given);
  const sizes = new Int32Array(n).fill(1);
  for (let k = 0; k < n; k++) if (above[k] !== -1) sizes[above[k]] += sizes[k];

  // From the roots down, each node takes the last free run of its parent's, so siblings keep their order.
  const place = new Int32Array(n);
  const free = new Int32Array(n + 1);
  const order = new Int32Array(n);
  const parent = new Int32Array(n);
  free[0] = n;
  for (let k = n - 1; k >= 0; k--) {
    const at = free[above[k] + 1] - 1;
    free[above[k] + 1] -= sizes[k];
    place[k] = free[k + 1] = at;
    order[at] = given[k];
    parent[at] = above[k] === -1 ? -1 : place[above[k]];
  }

  const counts = columnCounts(graph, order, parent);
  let nonzeros = 0;
  let flops = 0;
  for (let k = 0; k < n; k++) {
    nonzeros += counts[k];
    flops += counts[k] * counts[k];
  }
  return { order, parent, counts, nonzeros, flops };
}
