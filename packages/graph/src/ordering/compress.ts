import type { Adjacency } from '@schwarzkit/core';
import { carve, type Level, levelOf } from '../multilevel/level.js';
import { partMembers } from '../structure/parts.js';

/** A graph whose vertex k stands for list k of `members`, and weighs as many. */
export interface Compressed {
  readonly level: Level;
  readonly members: Adjacency;
}

/**
 * Joins adjacent vertices that have the same other neighbours, such as the unknowns of one node (Ashcraft, SIAM J.
 * Sci. Comput. 16, 1995). They belong together in an elimination order.
 */
export function compress({ start, index }: Adjacency): Compressed {
  const n = start.length - 1;
  const [hash, groupOf, leaders, mark] = carve(n, n, n, n);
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
    leaders[count++] = v;
  }

  const members = partMembers(groupOf, count);
  const [newStart, sizes, newIndex] = carve(count + 1, count, start[n]);
  mark.fill(-1);
  for (let group = 0, used = 0; group < count; group++) {
    mark[group] = group;
    for (let p = start[leaders[group]], end = start[leaders[group] + 1]; p < end; p++) {
      const other = groupOf[index[p]];
      if (mark[other] !== group) newIndex[used++] = other;
      mark[other] = group;
    }
    newStart[group + 1] = used;
    sizes[group] = members.start[group + 1] - members.start[group];
  }
  return { level: levelOf({ start: newStart, index: newIndex }, sizes), members };
}

function scramble(v: number): number {
  const product = Math.imul(v + 1, 0x9e3779b1);
  return Math.imul(product ^ (product >>> 15), 0x85ebca6b);
}
