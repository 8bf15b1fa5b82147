import { checkGraph } from '../structure/check.js';
import type { Graph } from '../structure/graph.js';
import { partMembers } from '../structure/parts.js';

/**
 * An order of small bandwidth and profile: `order[k]` is the vertex that comes k-th. Each component is searched
 * breadth first from a pseudo-peripheral vertex (George and Liu), low degrees first, and the result is reversed.
 */
export function reverseCuthillMcKee(graph: Graph): Int32Array {
  const n = checkGraph(graph);
  const { start, index } = graph;
  const degree = start.subarray(1).map((end, v) => end - start[v]);
  const byDegree = partMembers(degree, degree.reduce((a, b) => Math.max(a, b), 0) + 1).index;

  // Handing each vertex to its neighbours in order of degree sorts all the lists at once.
  const sorted = new Int32Array(start[n]);
  const cursor = start.slice();
  for (let k = 0; k < n; k++) {
    const v = byDegree[k];
    for (let p = start[v]; p < start[v + 1]; p++) sorted[cursor[index[p]]++] = v;
  }

  const order = new Int32Array(n);
  const level = new Int32Array(n).fill(-1);
  const search = (root: number, begin: number): number => {
    let end = begin;
    order[end++] = root;
    level[root] = 0;
    for (let k = begin; k < end; k++) {
      const v = order[k];
      for (let p = start[v]; p < start[v + 1]; p++) {
        if (level[sorted[p]] >= 0) continue;
        level[sorted[p]] = level[v] + 1;
        order[end++] = sorted[p];
      }
    }
    return end;
  };

  for (let next = 0, begin = 0; begin < n; next++) {
    if (level[byDegree[next]] >= 0) continue;
    const end = search(byDegree[next], begin);
    for (let depth = 0; level[order[end - 1]] > depth;) {
      let root = order[end - 1];
      depth = level[root];
      for (let k = begin; k < end; k++) {
        const v = order[k];
        if (level[v] === depth && degree[v] < degree[root]) root = v;
        level[v] = -1;
      }
      search(root, begin);
    }
    begin = end;
  }
  return order.reverse();
}
