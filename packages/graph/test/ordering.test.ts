import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Graph, graphOf, minimumDegree, nestedDissection, reverseCuthillMcKee } from '../src/index.js';
import { anyGraph, disjoint, factorSize, fromEdges, grid, listsOf, packed, range, shuffled, star } from './graphs.js';

const isPermutation = (order: Int32Array, graph: Graph) =>
  order.length === graph.start.length - 1 && order.toSorted().every((v, k) => v === k);

/** `size` fully coupled unknowns at each vertex. */
function blocked(graph: Graph, size: number) {
  const lists = listsOf(graph).map((list, v) => [v, ...list].flatMap((u) => range(size).map((k) => size * u + k)));
  return graphOf(packed(lists.flatMap((list) => range(size).map(() => list))));
}

/** The size of the factor under exact minimum degree, by elimination on explicit sets. */
function exactMinimumDegreeSize(graph: Graph) {
  const left = new Map(listsOf(graph).map((list, v) => [v, new Set(list)]));
  let entries = 0;
  while (left.size > 0) {
    const [pivot, clique] = [...left].reduce((a, b) => (b[1].size < a[1].size ? b : a));
    left.delete(pivot);
    entries += clique.size;
    for (const u of clique) {
      left.get(u)!.delete(pivot);
      for (const w of clique) if (w !== u) left.get(u)!.add(w);
    }
  }
  return entries;
}

describe.each([
  ['minimumDegree', minimumDegree],
  ['nestedDissection', nestedDissection],
  ['reverseCuthillMcKee', reverseCuthillMcKee],
])('%s', (_, order) => {
  it('orders every vertex of any graph once', () => {
    fc.assert(
      fc.property(anyGraph(600), (graph) => isPermutation(order(graph), graph)),
      { seed: 3, numRuns: 60 },
    );
  });

  it.each([
    ['nothing', fromEdges(0, [])],
    ['isolated vertices', fromEdges(1000, [])],
    ['a star', star(30_000)],
    ['a clique', blocked(grid(1), 250)],
    ['separate cliques', shuffled(blocked(fromEdges(60, []), 7))],
  ])('causes no fill on %s', (_, graph) => {
    const result = order(graph);
    expect(isPermutation(result, graph)).toBe(true);
    expect(factorSize(graph, result)).toBe(graph.index.length / 2);
  });

  it('accepts repeated edges', () => {
    const graph = packed(listsOf(grid(20, 20)).map((list) => [...list, ...list]));
    expect(isPermutation(order(graph), graph)).toBe(true);
  });
});

describe('minimumDegree', () => {
  it('causes no fill on a tree', () => {
    const edges = range(3000).map((v) => [v, Math.floor(v * Math.sin(v) ** 2)]);
    const tree = shuffled(fromEdges(3000, edges));
    expect(factorSize(tree, minimumDegree(tree))).toBe(2999);
  });

  it.each([
    ['a square', shuffled(grid(30, 30))],
    ['a cube', shuffled(grid(8, 8, 8))],
    ['a system of three fields', shuffled(blocked(grid(12, 12, 1, { king: true }), 3))],
  ])('is as good as the exact rule on %s', (_, graph) => {
    expect(factorSize(graph, minimumDegree(graph))).toBeLessThan(1.05 * exactMinimumDegreeSize(graph));
  });
});

describe('nestedDissection', () => {
  it('beats dissection by coordinate planes, and minimum degree, on a cube', () => {
    const m = 15;
    const byPlanes = (vertices: number[], depth: number): number[] => {
      if (vertices.length <= 1) return vertices;
      const coordinate = (v: number) => Math.floor(v / m ** (depth % 3)) % m;
      const middle = (coordinate(vertices[0]) + coordinate(vertices.at(-1)!)) / 2;
      const side = (sign: number) => vertices.filter((v) => Math.sign(coordinate(v) - middle) === sign);
      return [...byPlanes(side(-1), depth + 1), ...byPlanes(side(1), depth + 1), ...side(0)];
    };
    const cube = grid(m, m, m);
    const graph = shuffled(cube);
    const size = factorSize(graph, nestedDissection(graph));
    expect(size).toBeLessThan(factorSize(cube, Int32Array.from(byPlanes(range(m ** 3), 0))));
    expect(size).toBeLessThan(factorSize(graph, minimumDegree(graph)));
  });

  it('keeps the unknowns of a node together', () => {
    const nodes = nestedDissection(blocked(grid(25, 25), 3)).map((v) => Math.floor(v / 3));
    expect(nodes.every((node, k) => node === nodes[k - (k % 3)])).toBe(true);
  });

  it('orders components one after another', () => {
    const order = nestedDissection(disjoint(grid(30, 30), grid(25, 25)));
    expect(order.findIndex((v) => v >= 900)).toBe(900);
  });
});

it.each([minimumDegree, nestedDissection])('puts a dense row last', (order) => {
  const graph = graphOf(packed(listsOf(grid(40, 40)).map((list) => [...list, 777])));
  expect(order(graph).at(-1)).toBe(777);
});

it.each([
  [500, 1],
  [60, 8],
])('reverseCuthillMcKee finds the band of a renumbered %i × %i strip', (length, width) => {
  const graph = shuffled(grid(length, width));
  const order = reverseCuthillMcKee(graph);
  const spans = listsOf(graph).flatMap((list, v) => list.map((u) => order.indexOf(u) - order.indexOf(v)));
  expect(Math.max(...spans)).toBeLessThanOrEqual(width === 1 ? 1 : width + 1);
});
