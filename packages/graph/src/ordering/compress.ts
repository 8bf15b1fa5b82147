import type { Adjacency } from '@schwarzkit/core';
import { carve } from '../multilevel/level.js';
import { partMembers } from '../structure/parts.js';

/**
 * Joins adjacent vertices that have the same other neighbours, such as the unknowns of one node (Ashcraft, SIAM J.
 * Sci. Comput. 16, 1995), orders the groups by `orderOf`, and lays out each group's vertices together.
 * `orderOf` gets the size of each group, unless all are single.
 */
export function orderCompressed(
  graph: Adjacency,
  orderOf: (groups: Adjacency, sizes?: Int32Array) => Int32Array,
): Int32Array {
  const { count, groupOf } = findGroups(graph);
  if (count === groupOf.length) return orderOf(graph);
  const members = partMembers(groupOf, count);
  const sizes = members.start.subarray(1).map((end, group) => end - members.start[group]);
  const order = new Int32Array(groupOf.length);
  let placed = 0;
  for (const group of orderOf(groupGraph(graph, groupOf, members), sizes)) {
    for (let p = members.start[group]; p < members.start[group + 1]; p++) order[placed++] = members.index[p];
  }
  return order;
}

function findGroups({ start, index }: Adjacency): { count: number; groupOf: Int32Array } {
  const n = start.length - 1;
  const [hash, groupOf, mark] = carve(n, n, n);
  for (let v = 0; v < n; v++) {
    let sum = scramble(v);
    for (let p = start[v], end = start[v + 1]; p < end; p++) sum = (sum + scramble(index[p])) | 0;
    hash[v] = sum;
  }

  let count = 0;
  groupOf.fill(-1);
  mark.fill(-1);
  for (let v = 0; v < n; v++) {
    if (groupOf[v] >= 0) continue;
    groupOf[v] = count;
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = index[p];
      if (hash[u] !== hash[v] || groupOf[u] >= 0) continue;
      if (mark[v] !== v) for (let q = start[v]; q < end; q++) mark[index[q]] = v;
      mark[v] = v;
      let same = start[u + 1] - start[u] === end - start[v];
      for (let q = start[u]; same && q < start[u + 1]; q++) same = mark[index[q]] === v;
      if (same) groupOf[u] = count;
    }
    count++;
  }
  return { count, groupOf };
}

function groupGraph({ start, index }: Adjacency, groupOf: Int32Array, members: Adjacency): Adjacency {
  const count = members.start.length - 1;
  const [groupStart, groupIndex, seenBy] = carve(count + 1, start[groupOf.length], count);
  seenBy.fill(-1);
  for (let group = 0, used = 0; group < count; group++) {
    const leader = members.index[members.start[group]];
    seenBy[group] = group;
    for (let p = start[leader], end = start[leader + 1]; p < end; p++) {
      const other = groupOf[index[p]];
      if (seenBy[other] !== group) groupIndex[used++] = other;
      seenBy[other] = group;
    }
    groupStart[group + 1] = used;
  }
  return { start: groupStart, index: groupIndex };
}

function scramble(v: number): number {
  const product = Math.imul(v + 1, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b);
}
