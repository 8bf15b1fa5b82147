import { InputError } from '@schwarzkit/core';
import { checkVertex, listCount } from './check.js';
import type { Graph } from './graph.js';

/** A table of zeros for each graph, kept so that a call costs nothing per vertex that it leaves out. */
const tables = new WeakMap<Graph, Int32Array>();

/**
 * The graph induced on `vertices`, with its weights; vertex k of the result is `vertices[k]`.
 * After the first call on a graph, the cost is in proportion to the edges of the chosen vertices.
 */
export function subgraph(graph: Graph, vertices: Int32Array): Graph {
  const n = listCount(graph, 'graph');
  const { start, index, vertexWeights, edgeWeights } = graph;
  const kept = tables.get(graph);
  const rank = kept?.length === n ? kept : new Int32Array(n);
  // An error leaves the table dirty, so it goes back only on success.
  tables.delete(graph);

  const size = vertices.length;
  for (let k = 0; k < size; k++) {
    const v = vertices[k];
    checkVertex(v, n, 'vertices');
    if (rank[v]) throw new InputError('repeated-vertex', { key: 'vertices', message: `Vertex ${v} comes twice.` });
    rank[v] = k + 1;
  }
  const subStart = new Int32Array(size + 1);
  let count = 0;
  for (let k = 0; k < size; k++) {
    for (let p = start[vertices[k]], end = start[vertices[k] + 1]; p < end; p++) {
      checkVertex(index[p], n, 'graph');
      if (rank[index[p]]) count++;
    }
    subStart[k + 1] = count;
  }
  const subIndex = new Int32Array(count);
  const subWeights = edgeWeights && new Int32Array(count);
  for (let k = 0, q = 0; k < size; k++) {
    for (let p = start[vertices[k]], end = start[vertices[k] + 1]; p < end; p++) {
      if (!rank[index[p]]) continue;
      if (subWeights) subWeights[q] = edgeWeights[p];
      subIndex[q++] = rank[index[p]] - 1;
    }
  }
  for (let k = 0; k < size; k++) rank[vertices[k]] = 0;
  tables.set(graph, rank);

  return {
    start: subStart,
    index: subIndex,
    ...(vertexWeights && { vertexWeights: vertices.map((v) => vertexWeights[v]) }),
    ...(subWeights && { edgeWeights: subWeights }),
  };
}
