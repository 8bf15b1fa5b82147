import fc from 'fast-check';
import { type Graph, graphOf } from '../src/index.js';

export function packed(lists: number[][]) {
  const start = new Int32Array(lists.length + 1);
  lists.forEach((list, v) => (start[v + 1] = start[v] + list.length));
  return { start, index: Int32Array.from(lists.flat()) };
}

export function listsOf({ start, index }: Graph) {
  return range(start.length - 1).map((v) => [...index.subarray(start[v], start[v + 1])]);
}

export const range = (n: number) => Array.from({ length: n }, (_, k) => k);

export function fromEdges(n: number, edges: number[][]) {
  const lists = range(n).map((): number[] => []);
  for (const [u, v] of edges) lists[u].push(v);
  return graphOf(packed(lists));
}

/** A box of vertices joined along the axes, or by every move of a king. */
export function grid(nx: number, ny = 1, nz = 1, { king = false } = {}) {
  const moves = range(13)
    .map((m) => [(m % 3) - 1, (Math.floor(m / 3) % 3) - 1, Math.floor(m / 9) - 1])
    .filter((move) => king || move.filter(Boolean).length === 1);
  const lists = range(nx * ny * nz).map((v) =>
    moves
      .map(([x, y, z]) => [(v % nx) + x, (Math.floor(v / nx) % ny) + y, Math.floor(v / nx / ny) + z])
      .filter(([x, y, z]) => x >= 0 && x < nx && y >= 0 && y < ny && z >= 0 && z < nz)
      .map(([x, y, z]) => x + nx * (y + ny * z)),
  );
  return graphOf(packed(lists));
}

export const star = (n: number) => graphOf(packed(range(n).map(() => [0])));

export function disjoint(...graphs: Graph[]) {
  let lists: number[][] = [];
  for (const graph of graphs) lists = lists.concat(listsOf(graph).map((list) => list.map((u) => u + lists.length)));
  return packed(lists);
}

/** The same graph under a fixed pseudo-random numbering. */
export function shuffled(graph: Graph) {
  const lists = listsOf(graph);
  const order = range(lists.length).sort((a, b) => Math.sin(a * a) - Math.sin(b * b));
  const rank: number[] = range(lists.length);
  order.forEach((v, k) => (rank[v] = k));
  return packed(order.map((v) => lists[v].map((u) => rank[u])));
}

/** Random graphs, from scattered vertices to dense ones. A connected one is built on a random tree. */
export function anyGraph(largest: number, { connected = false } = {}) {
  return fc.integer({ min: 1, max: largest }).chain((n) => {
    const vertex = fc.nat(n - 1);
    const edges = fc.array(fc.tuple(vertex, vertex), { maxLength: 4 * n, size: 'max' });
    const parents = fc.array(vertex, { minLength: n, maxLength: n });
    return fc
      .tuple(edges, parents)
      .map(([some, up]) => fromEdges(n, connected ? [...some, ...up.map((u, v) => [v, v && u % v])] : some));
  });
}

/** Entries below the diagonal of the Cholesky factor, counted by walking the row subtrees. */
export function factorSize({ start, index }: Graph, order: Int32Array) {
  const rank = new Int32Array(order.length);
  order.forEach((v, k) => (rank[v] = k));
  const parent = new Int32Array(order.length).fill(-1);
  const seen = new Int32Array(order.length).fill(-1);
  let entries = 0;
  order.forEach((v, row) => {
    for (let p = start[v]; p < start[v + 1]; p++) {
      for (let j = rank[index[p]]; j < row && seen[j] !== row; j = parent[j]) {
        seen[j] = row;
        entries++;
        if (parent[j] < 0) parent[j] = row;
      }
    }
  });
  return entries;
}
