import type { Adjacency } from '@schwarzkit/core';
import type { Graph } from '../structure/graph.js';

/** A graph with explicit weights. Edge weights are positive, and their sum fits in 31 bits. */
export class Level implements Graph {
  readonly n: number;
  readonly totalWeight: number;
  readonly heaviest: number;

  constructor(
    readonly start: Int32Array,
    readonly index: Int32Array,
    readonly vertexWeights: Int32Array,
    readonly edgeWeights: Int32Array,
  ) {
    this.n = start.length - 1;
    let total = 0;
    let heaviest = 0;
    for (let v = 0; v < vertexWeights.length; v++) {
      total += vertexWeights[v];
      if (vertexWeights[v] > heaviest) heaviest = vertexWeights[v];
    }
    this.totalWeight = total;
    this.heaviest = heaviest;
  }

  /** The mean weight of the edges at a vertex, from a sample. */
  typicalGain(): number {
    const { start, edgeWeights, n } = this;
    const stride = 1 + (start[n] >> 7);
    let sum = 0;
    for (let p = 0; p < start[n]; p += stride) sum += edgeWeights[p];
    return (sum * stride) / n;
  }
}

/** Fills in missing weights. Vertex weights that are all zero count as equal. */
export function levelOf({ start, index }: Adjacency, vertexWeights?: Int32Array, edgeWeights?: Int32Array): Level {
  const n = start.length - 1;
  return new Level(
    start,
    index,
    vertexWeights?.some((weight) => weight > 0) ? vertexWeights : new Int32Array(n).fill(1),
    edgeWeights ? positiveAndBounded(edgeWeights) : new Int32Array(start[n]).fill(1),
  );
}

/** Edge weights only steer the search, so they may be rescaled: a free edge becomes a very cheap one. */
function positiveAndBounded(weights: Int32Array): Int32Array {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  if (total <= 2 ** 30 && !weights.includes(0)) return weights;
  const scale = Math.min(16, 2 ** 30 / total);
  return Int32Array.from(weights, (weight) => Math.max(1, weight * scale));
}

/** A piece of a larger graph, and the name that each of its vertices has there. */
export interface Piece {
  readonly level: Level;
  readonly names: Int32Array;
}

/** The whole of a graph, as a piece of itself. */
export function wholeOf(level: Level): Piece {
  return { level, names: enumerate(new Int32Array(level.n), level.n) };
}

/** Writes 0, 1, … to the first `count` places. */
export function enumerate(items: Int32Array, count: number): Int32Array {
  for (let k = 0; k < count; k++) items[k] = k;
  return items;
}

/** The piece induced on `members`, which are all the vertices with one label. `rank` is scratch space. */
export function extract({ level, names }: Piece, members: Int32Array, labelOf: Int32Array, rank: Int32Array): Piece {
  const { start, index, vertexWeights, edgeWeights } = level;
  const n = members.length;
  let room = 0;
  for (let k = 0; k < n; k++) {
    rank[members[k]] = k;
    room += start[members[k] + 1] - start[members[k]];
  }
  const [subStart, subNames, subWeights, subIndex, subEdgeWeights] = carve(n + 1, n, n, room, room);
  let count = 0;
  for (let k = 0; k < n; k++) {
    const v = members[k];
    const label = labelOf[v];
    for (let p = start[v], end = start[v + 1]; p < end; p++) {
      if (labelOf[index[p]] !== label) continue;
      subIndex[count] = rank[index[p]];
      subEdgeWeights[count++] = edgeWeights[p];
    }
    subStart[k + 1] = count;
    subNames[k] = names[v];
    subWeights[k] = vertexWeights[v];
  }
  return { level: new Level(subStart, subIndex, subWeights, subEdgeWeights), names: subNames };
}

/** Several arrays from one allocation, which is what costs most on small graphs. */
export function carve(...lengths: number[]): Int32Array[] {
  const buffer = new ArrayBuffer(4 * lengths.reduce((sum, length) => sum + length, 0));
  let offset = 0;
  return lengths.map((length) => new Int32Array(buffer, 4 * (offset += length) - 4 * length, length));
}
