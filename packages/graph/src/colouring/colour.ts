import { GainQueue } from '../multilevel/gain-queue.js';
import { checkGraph } from '../structure/check.js';
import type { Graph } from '../structure/graph.js';
import { partMembers } from '../structure/parts.js';

/** Colours from 0 to count − 1, all in use, such that neighbours differ. */
export interface Colouring {
  readonly count: number;
  readonly colourOf: Int32Array;
}

const RECOLOURINGS = 4;

/** Colours a graph with few colours: two if it is bipartite, and never more than the largest degree plus one. */
export function colour(graph: Graph): Colouring {
  const n = checkGraph(graph);
  let best = bySaturation(graph, n);
  // An odd cycle needs three, and the first colouring finds two whenever there is none.
  if (best.count <= 3) return best;
  // The order as given is the best one for boxes numbered row by row.
  const plain = greedily(graph, Int32Array.from(best.colourOf.keys()));
  if (plain.count <= best.count) best = plain;
  // Taking whole classes in turn never needs more colours, and often fewer (Culberson, 1992).
  for (let round = 0; round < RECOLOURINGS; round++) {
    best = greedily(graph, partMembers(best.colourOf, best.count).index.reverse());
  }
  return best;
}

/** DSATUR (Brélaz, Comm. ACM 22, 1979): next comes the vertex whose neighbours show the most colours. */
function bySaturation({ start, index }: Graph, n: number): Colouring {
  const colourOf = new Int32Array(n).fill(-1);
  const saturation = new Int32Array(n);
  // A vertex of degree d takes one of the first d + 1 colours, so it tracks only those, from start[v] + v.
  const taken = new Uint8Array(start[n] + n);
  const queue = new GainQueue(n);
  const degree = start.subarray(1).map((end, v) => end - start[v]);
  const largest = degree.reduce((a, b) => Math.max(a, b), 0);
  for (const v of partMembers(degree, largest + 1).index) queue.set(v, 0);

  let count = 0;
  for (let v = queue.pop(); v >= 0; v = queue.pop()) {
    let c = 0;
    while (taken[start[v] + v + c]) c++;
    colourOf[v] = c;
    count = Math.max(count, c + 1);
    for (let p = start[v]; p < start[v + 1]; p++) {
      const u = index[p];
      if (colourOf[u] >= 0 || c > degree[u] || taken[start[u] + u + c]) continue;
      taken[start[u] + u + c] = 1;
      queue.set(u, ++saturation[u]);
    }
  }
  return { count, colourOf };
}

/** Gives each vertex in turn the lowest colour that its neighbours leave. */
function greedily({ start, index }: Graph, order: Int32Array): Colouring {
  const colourOf = new Int32Array(order.length).fill(-1);
  const takenFor = new Int32Array(order.length).fill(-1);
  let count = 0;
  for (const v of order) {
    for (let p = start[v]; p < start[v + 1]; p++) if (colourOf[index[p]] >= 0) takenFor[colourOf[index[p]]] = v;
    let c = 0;
    while (takenFor[c] === v) c++;
    colourOf[v] = c;
    count = Math.max(count, c + 1);
  }
  return { count, colourOf };
}
