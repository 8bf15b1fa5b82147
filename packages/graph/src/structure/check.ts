import { type Adjacency, InputError } from '@schwarzkit/core';
import type { Graph } from './graph.js';

const USE_GRAPH_OF = 'graphOf() makes a graph from any square pattern.';

function malformed(key: string, message: string, hint?: string): InputError {
  return new InputError('bad-graph', { key, message, hint });
}

/** The number of lists, after the checks that take constant time. */
export function listCount(lists: Adjacency | undefined, key: string): number {
  if (!lists?.start?.length || lists.index?.length === undefined) {
    throw malformed(key, 'Expected the arrays start (n + 1 offsets) and index.');
  }
  const { start, index } = lists;
  const n = start.length - 1;
  if (start[0] !== 0 || !(start[n] <= index.length)) {
    throw malformed(key, `start runs from ${start[0]} to ${start[n]}, but index from 0 to ${index.length}.`);
  }
  if ('columns' in lists && lists.columns !== n) {
    throw malformed(key, `Only a square matrix has a graph; this one is ${n} × ${String(lists.columns)}.`);
  }
  return n;
}

/** Checks that the n lists hold numbers from 0 to n − 1, and returns n. */
export function checkLists(lists: Adjacency, key: string): number {
  const n = listCount(lists, key);
  const { start, index } = lists;
  for (let v = 0; v < n; v++) {
    if (!(start[v] <= start[v + 1])) throw malformed(key, `start falls from ${start[v]} to ${start[v + 1]} at ${v}.`);
  }
  for (let p = 0, end = start[n]; p < end; p++) checkVertex(index[p], n, key);
  return n;
}

/** Checks that v numbers one of n vertices. */
export function checkVertex(v: number, n: number, key: string): void {
  if (v >>> 0 === v && v < n) return;
  throw new InputError('vertex-out-of-range', {
    key,
    message: `There is no vertex ${v} among ${n}.`,
    hint: 'Vertices are counted from 0.',
  });
}

/** Checks everything that `Graph` promises, and returns the number of vertices. */
export function checkGraph(graph: Graph): number {
  const n = checkLists(graph, 'graph');
  const { start, index, edgeWeights } = graph;
  checkWeights(graph.vertexWeights, n, 'graph.vertexWeights');
  checkWeights(edgeWeights, start[n], 'graph.edgeWeights');

  // The two directions of an edge cancel in a checksum, which needs no transpose.
  let checksum = 0;
  for (let v = 0; v < n; v++) {
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      const u = index[p];
      if (u === v) throw malformed('graph', `Vertex ${v} is its own neighbour.`, USE_GRAPH_OF);
      checksum = (checksum + signedHash(v, u, edgeWeights ? edgeWeights[p] : 1)) | 0;
    }
  }
  if (checksum !== 0) throw asymmetry(graph, n);
  return n;
}

/** Changes sign when v and u are exchanged. */
function signedHash(v: number, u: number, weight: number): number {
  const pair = Math.imul(Math.min(v, u) + 1, 0x9e3779b1) ^ Math.imul(Math.max(v, u), 0x85ebca6b);
  const hash = Math.imul((pair ^ (pair >>> 15)) + weight, 0x2c1b3c6d);
  return Math.imul(hash ^ (hash >>> 13), v < u ? 1 : -1);
}

function asymmetry({ start, index, edgeWeights }: Graph, n: number): InputError {
  const unmatched = new Int32Array(n);
  for (let v = 0; v < n; v++) {
    for (let p = start[v]; p < start[v + 1]; p++) {
      unmatched[Math.min(v, index[p])] += signedHash(v, index[p], edgeWeights?.[p] ?? 1);
    }
  }
  const vertex = unmatched.findIndex((sum) => sum !== 0);
  const message = `An edge of vertex ${vertex} is not stored in both directions with the same weight.`;
  return malformed('graph', message, USE_GRAPH_OF);
}

function checkWeights(weights: Int32Array | undefined, count: number, key: string): void {
  if (weights === undefined) return;
  if (weights.length !== count) throw malformed(key, `Expected ${count} weights, got ${weights.length}.`);
  for (let k = 0; k < count; k++) {
    const weight = weights[k];
    if (weight < 0 || (weight | 0) !== weight) {
      throw malformed(key, `Weight ${k} is ${weight}; it must be a 32-bit integer, zero or more.`);
    }
  }
}

/** Checks that an argument is an integer of at least `least`. */
export function checkInteger(value: number, least: number, key: string): void {
  if (Number.isSafeInteger(value) && value >= least) return;
  throw new InputError('bad-argument', { key, message: `Expected an integer of at least ${least}, got ${value}.` });
}

/** Checks the seed of a randomized method. */
export function checkSeed(seed: number): void {
  if (Number.isSafeInteger(seed)) return;
  throw new InputError('bad-argument', { key: 'seed', message: `Expected an integer, got ${seed}.` });
}
