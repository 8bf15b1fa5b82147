import { carve, extract, type Level, levelOf, type Piece, wholeOf } from '../multilevel/level.js';
import { Random } from '../multilevel/random.js';
import { checkGraph, checkSeed } from '../structure/check.js';
import { componentsWithin } from '../structure/components.js';
import type { Graph } from '../structure/graph.js';
import { partMembers } from '../structure/parts.js';
import { orderCompressed } from './compress.js';
import { eliminationOrder } from './minimum-degree.js';
import { denseDegree } from './quotient-graph.js';
import { SEPARATOR, Separator } from './separator.js';

/** Options of `nestedDissection`. */
export interface DissectionOptions {
  /** Any integer. The same seed gives the same order. */
  readonly seed?: number;
}

/** Pieces of up to this many vertices are ordered by minimum degree. */
const LEAF = 400;

/**
 * A fill-reducing order by multilevel nested dissection: `order[k]` is the vertex to eliminate k-th. It takes longer
 * than `minimumDegree`, and gives smaller factors on large meshes, above all in 3D. Weights are ignored.
 */
export function nestedDissection(graph: Graph, { seed = 0 }: DissectionOptions = {}): Int32Array {
  checkGraph(graph);
  checkSeed(seed);
  return orderCompressed(graph, (groups, sizes) => dissect(levelOf(groups, sizes), new Random(seed)));
}

function dissect(graph: Level, random: Random): Int32Array {
  if (graph.n <= LEAF) return eliminationOrder(graph, graph.n, graph.vertexWeights);
  const order = new Int32Array(graph.n);
  const rank = new Int32Array(graph.n);
  const separator = new Separator(graph.n, random);
  const orderLeaf = leafOrderer(graph);
  const tasks: { piece: Piece; offset: number }[] = [];

  /** Lays out a piece from `offset`, label by label. Labels below `open` are yet to be ordered within. */
  const split = (piece: Piece, offset: number, labelOf: Int32Array, open: number): void => {
    const { start, index } = partMembers(labelOf, open + 1);
    for (let k = 0; k < index.length; k++) order[offset + k] = piece.names[index[k]];
    for (let label = 0; label < open; label++) {
      const begin = start[label];
      const end = start[label + 1];
      if (end - begin > LEAF) {
        tasks.push({ piece: extract(piece, index.subarray(begin, end), labelOf, rank), offset: offset + begin });
      } else if (end - begin > 1) orderLeaf(order.subarray(offset + begin, offset + end));
    }
  };

  const dense = denseDegree(graph.n);
  const isDense = rank.map((_, v) => (graph.start[v + 1] - graph.start[v] > dense ? 1 : 0));
  if (isDense.includes(1)) split(wholeOf(graph), 0, isDense, 1);
  else tasks.push({ piece: wholeOf(graph), offset: 0 });

  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const { piece, offset } = task;
    const { count, componentOf } = componentsWithin(piece.level, undefined);
    if (count > 1) {
      split(piece, offset, componentOf, count);
      continue;
    }
    const labelOf = separator.separate(piece.level);
    if (labelOf.includes(0) && labelOf.includes(1)) split(piece, offset, labelOf, SEPARATOR);
    else order.set(orderLeaf(piece.names), offset);
  }
  return order;
}

/**
 * Returns a function that sorts a leaf in place by minimum degree. The separators around the leaf count towards the
 * degrees, so that the vertices beside them come late (Pellegrini, Roman and Amestoy, 2000).
 */
function leafOrderer({ n, start, index, vertexWeights }: Level): (leaf: Int32Array) => Int32Array {
  const [local, names, sizes] = carve(n, n, n);
  local.fill(-1);
  return (leaf) => {
    const count = leaf.length;
    let size = count;
    let edges = 0;
    names.set(leaf);
    for (let k = 0; k < count; k++) {
      local[leaf[k]] = k;
      edges += start[leaf[k] + 1] - start[leaf[k]];
    }
    const [cursor, lists] = carve(count + Math.min(edges, n) + 2, 2 * edges);
    for (let k = 0; k < count; k++) {
      for (let p = start[leaf[k]], end = start[leaf[k] + 1]; p < end; p++) {
        const u = index[p];
        if (local[u] < 0) names[(local[u] = size++)] = u;
        if (local[u] >= count) cursor[local[u] + 2]++;
        cursor[k + 2]++;
      }
    }
    for (let k = 2; k <= size; k++) cursor[k + 1] += cursor[k];
    for (let k = 0; k < count; k++) {
      for (let p = start[leaf[k]], end = start[leaf[k] + 1]; p < end; p++) {
        const j = local[index[p]];
        lists[cursor[k + 1]++] = j;
        if (j >= count) lists[cursor[j + 1]++] = k;
      }
    }
    for (let k = 0; k < size; k++) {
      sizes[k] = vertexWeights[names[k]];
      local[names[k]] = -1;
    }
    const order = eliminationOrder(
      { start: cursor.subarray(0, size + 1), index: lists },
      count,
      sizes.subarray(0, size),
    );
    for (let k = 0; k < count; k++) leaf[k] = names[order[k]];
    return leaf;
  };
}
