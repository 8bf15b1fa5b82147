import { type Adjacency, InputError } from '@schwarzkit/core';
import { checkGraph, checkInteger } from './check.js';
import type { Graph } from './graph.js';

/** Inverts a labelling: list k holds the vertices of part k, ascending. */
export function partMembers(partOf: Int32Array, parts: number): Adjacency {
  checkInteger(parts, 0, 'parts');
  const start = new Int32Array(parts + 1);
  for (let v = 0; v < partOf.length; v++) {
    const part = partOf[v];
    if (part >>> 0 !== part || part >= parts) {
      throw new InputError('part-out-of-range', {
        key: 'partOf',
        message: `Vertex ${v} is in part ${part}, but there are ${parts} parts.`,
        hint: 'Parts are counted from 0.',
      });
    }
    start[part]++;
  }
  for (let part = 0; part < parts; part++) start[part + 1] += start[part];
  const index = new Int32Array(partOf.length);
  for (let v = partOf.length - 1; v >= 0; v--) index[--start[partOf[v]]] = v;
  return { start, index };
}

/** The total weight of the edges whose ends lie in different parts, each edge once. */
export function edgeCut(graph: Graph, partOf: Int32Array): number {
  const n = checkGraph(graph);
  if (partOf.length !== n) {
    const message = `Expected a part for each of ${n} vertices, got ${partOf.length}.`;
    throw new InputError('size-mismatch', { key: 'partOf', message });
  }
  return cutWeight(graph, partOf);
}

/** `edgeCut` without the checks. */
export function cutWeight({ start, index, edgeWeights }: Graph, partOf: Int32Array): number {
  let twice = 0;
  for (let v = 0; v < partOf.length; v++) {
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      if (partOf[index[p]] !== partOf[v]) twice += edgeWeights ? edgeWeights[p] : 1;
    }
  }
  return twice / 2;
}
