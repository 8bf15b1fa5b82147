import type { Adjacency } from '@schwarzkit/core';
import { checkLists } from './check.js';

/**
 * An undirected graph: list v holds the neighbours of vertex v, in any order. Each edge is stored in both
 * directions, and no vertex is its own neighbour. An edge that is listed twice counts twice.
 */
export interface Graph extends Adjacency {
  /** The load of each vertex, zero or more. All 1 when absent. */
  readonly vertexWeights?: Int32Array;
  /** The cost of cutting each edge, zero or more, laid out like `index`. All 1 when absent. */
  readonly edgeWeights?: Int32Array;
}

/** The graph of a square sparse pattern A: the pattern of A + Aᵀ less the diagonal, with ascending neighbours. */
export function graphOf(pattern: Adjacency): Graph {
  const n = checkLists(pattern, 'pattern');
  const copy = { start: new Int32Array(n + 1), index: new Int32Array(pattern.start[n]) };
  if (copyIfSymmetric(pattern, copy)) return { start: copy.start, index: copy.index.subarray(0, copy.start[n]) };
  const columns = transposed(pattern, n);
  const rows = isAscending(pattern, n) ? pattern : transposed(columns, n);
  const start = new Int32Array(n + 1);
  unite(rows, columns, start, undefined);
  const index = new Int32Array(start[n]);
  unite(rows, columns, start, index);
  return { start, index };
}

/** The usual case takes one pass: copies all but the diagonal, for as long as the lists ascend and mirror each other. */
function copyIfSymmetric({ start, index }: Adjacency, { start: newStart, index: newIndex }: Adjacency): boolean {
  // Until list u is reached, newStart[u + 1] counts its entries that earlier lists have mirrored.
  for (let v = 0, count = 0; v < start.length - 1; v++) {
    const firstAbove = start[v] + newStart[v + 1];
    for (let p = start[v], end = start[v + 1], last = -1; p < end; p++) {
      const u = index[p];
      if (u <= last || (u < v && p >= firstAbove)) return false;
      last = u;
      if (u === v) continue;
      newIndex[count++] = u;
      if (u < v) continue;
      const mirror = start[u] + newStart[u + 1]++;
      if (mirror >= start[u + 1] || index[mirror] !== v) return false;
    }
    newStart[v + 1] = count;
  }
  return true;
}

/** Merges two sets of ascending lists, without repeats or the diagonal. With no `index`, it only counts. */
function unite(a: Adjacency, b: Adjacency, start: Int32Array, index: Int32Array | undefined): void {
  const n = start.length - 1;
  const { start: aStart, index: aIndex } = a;
  const { start: bStart, index: bIndex } = b;
  let count = 0;
  for (let v = 0; v < n; v++) {
    const aEnd = aStart[v + 1];
    const bEnd = bStart[v + 1];
    for (let p = aStart[v], q = bStart[v], last = -1; p < aEnd || q < bEnd;) {
      const x = p < aEnd ? aIndex[p] : n;
      const y = q < bEnd ? bIndex[q] : n;
      if (x <= y) p++;
      if (y <= x) q++;
      const u = x < y ? x : y;
      if (u === v || u === last) continue;
      if (index) index[count] = u;
      count++;
      last = u;
    }
    start[v + 1] = count;
  }
}

function transposed({ start, index }: Adjacency, n: number): Adjacency {
  const cursor = new Int32Array(n + 2);
  for (let p = 0, end = start[n]; p < end; p++) cursor[index[p] + 2]++;
  for (let v = 2; v <= n; v++) cursor[v + 1] += cursor[v];
  const rows = new Int32Array(start[n]);
  for (let v = 0; v < n; v++) {
    for (let p = start[v], end = start[v + 1]; p < end; p++) rows[cursor[index[p] + 1]++] = v;
  }
  return { start: cursor.subarray(0, n + 1), index: rows };
}

function isAscending({ start, index }: Adjacency, n: number): boolean {
  for (let v = 0; v < n; v++) {
    for (let p = start[v] + 1, end = start[v + 1]; p < end; p++) if (index[p] < index[p - 1]) return false;
  }
  return true;
}
