import type { Adjacency } from '@schwarzkit/core';
import { checkInteger, checkLists, checkVertex } from './check.js';

/** A set of vertices with the layers grown around it. */
export interface Overlap {
  /** Ascending. */
  readonly vertices: Int32Array;
  /** For each of `vertices`, the number of edges to the nearest seed. */
  readonly layerOf: Int32Array;
}

/**
 * Returns a function that finds every vertex within `layers` edges of the seeds. Its cost depends on the size of
 * its result, not of the graph. Edges are followed as stored, so the pattern of a matrix will do.
 */
export function overlapGrower(graph: Adjacency): (seeds: Int32Array, layers: number) => Overlap {
  const n = checkLists(graph, 'graph');
  const { start, index } = graph;
  const distance = new Int32Array(n).fill(-1);
  const queue = new Int32Array(n);

  return (seeds, layers) => {
    checkInteger(layers, 0, 'layers');
    for (let k = 0; k < seeds.length; k++) checkVertex(seeds[k], n, 'seeds');
    let count = 0;
    for (let k = 0; k < seeds.length; k++) {
      if (distance[seeds[k]] === 0) continue;
      distance[seeds[k]] = 0;
      queue[count++] = seeds[k];
    }
    for (let k = 0; k < count && distance[queue[k]] < layers; k++) {
      const v = queue[k];
      for (let p = start[v], end = start[v + 1]; p < end; p++) {
        const u = index[p];
        if (distance[u] >= 0) continue;
        distance[u] = distance[v] + 1;
        queue[count++] = u;
      }
    }
    const vertices = queue.slice(0, count).sort();
    const layerOf = new Int32Array(count);
    for (let k = 0; k < count; k++) {
      layerOf[k] = distance[vertices[k]];
      distance[vertices[k]] = -1;
    }
    return { vertices, layerOf };
  };
}
