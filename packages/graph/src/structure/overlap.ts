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
  const distance = new Int32Array(n).fill(-1);
  const queue = new Int32Array(n);

  return (seeds, layers) => {
    checkInteger(layers, 0, 'layers');
    for (let k = 0; k < seeds.length; k++) checkVertex(seeds[k], n, 'seeds');
    const planted = plant(seeds, distance, queue);
    const count = spread(graph, layers, distance, queue, planted);
    const vertices = merged(sorted(queue.subarray(0, planted)), sorted(queue.subarray(planted, count)));
    return { vertices, layerOf: collect(vertices, distance) };
  };
}

/** Starts the queue with the distinct seeds, and returns how many they are. */
function plant(seeds: Int32Array, distance: Int32Array, queue: Int32Array): number {
  let count = 0;
  for (let k = 0; k < seeds.length; k++) {
    if (distance[seeds[k]] === 0) continue;
    distance[seeds[k]] = 0;
    queue[count++] = seeds[k];
  }
  return count;
}

/** Searches breadth first from the `count` vertices in the queue, and returns its new length. */
function spread(
  { start, index }: Adjacency,
  layers: number,
  distance: Int32Array,
  queue: Int32Array,
  count: number,
): number {
  for (let k = 0; k < count && distance[queue[k]] < layers; k++) {
    const v = queue[k];
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = index[p];
      if (distance[u] >= 0) continue;
      distance[u] = distance[v] + 1;
      queue[count++] = u;
    }
  }
  return count;
}

/** Sorts in place. The seeds, which are most of the vertices, usually ascend already. */
function sorted(list: Int32Array): Int32Array {
  for (let k = 1; k < list.length; k++) if (list[k] < list[k - 1]) return list.sort();
  return list;
}

function merged(a: Int32Array, b: Int32Array): Int32Array {
  const both = new Int32Array(a.length + b.length);
  for (let k = 0, i = 0, j = 0; k < both.length; k++) {
    both[k] = j === b.length || (i < a.length && a[i] < b[j]) ? a[i++] : b[j++];
  }
  return both;
}

/** Takes the distances of `vertices`, and clears them for the next search. */
function collect(vertices: Int32Array, distance: Int32Array): Int32Array {
  const layerOf = new Int32Array(vertices.length);
  for (let k = 0; k < vertices.length; k++) {
    layerOf[k] = distance[vertices[k]];
    distance[vertices[k]] = -1;
  }
  return layerOf;
}
