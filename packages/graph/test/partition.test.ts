import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { connectedComponents, edgeCut, type Graph, partition, partMembers, subgraph } from '../src/index.js';
import { anyGraph, disjoint, fromEdges, grid, range, shuffled, star } from './graphs.js';

function survey(graph: Graph, parts: number, options = {}) {
  const partOf = partition(graph, parts, options);
  const { start, index } = partMembers(partOf, parts);
  const members = range(parts).map((part) => index.subarray(start[part], start[part + 1]));
  const loads = members.map((list) => list.reduce((sum, v) => sum + (graph.vertexWeights?.[v] ?? 1), 0));
  expect(members.filter((list) => list.length === 0)).toEqual([]);
  return {
    partOf,
    heaviest: Math.max(...loads),
    pieces: members.reduce((sum, list) => sum + connectedComponents(subgraph(graph, list)).count, 0),
    cut: edgeCut(graph, partOf),
  };
}

const limit = (total: number, parts: number, imbalance = 0.03) =>
  Math.max(Math.ceil(total / parts), Math.floor(((1 + imbalance) * total) / parts));

/** Every vertex has at most three neighbours, as in the cell graph of triangles. */
function honeycomb(m: number) {
  const along = range(m * m).filter((v) => v % m > 0);
  const across = range(m * m - m).filter((v) => ((v % m) + Math.floor(v / m)) % 2 === 0);
  return fromEdges(m * m, [...along.map((v) => [v, v - 1]), ...across.map((v) => [v, v + m])]);
}

describe('partition', () => {
  it.each([
    ['a square', grid(64, 64), 16, 6 * 64],
    ['a renumbered square', shuffled(grid(64, 64)), 16, 6 * 64],
    ['a cube', grid(16, 16, 16), 8, 3 * 256],
    ['a renumbered cube', shuffled(grid(16, 16, 16)), 8, 3 * 256],
    ['a strip', shuffled(grid(350, 10)), 7, 6 * 10],
  ])('cuts %s nearly as well as equal boxes do', (_, graph, parts, boxCut) => {
    expect(survey(graph, parts).cut).toBeLessThanOrEqual(1.15 * boxCut);
  });

  describe.each([
    ['a path', grid(2000)],
    ['a grid', shuffled(grid(50, 40))],
    ['a honeycomb', shuffled(honeycomb(45))],
    ['a 27-point cube', grid(11, 11, 11, { king: true })],
  ])('on %s', (_, graph) => {
    const n = graph.start.length - 1;
    it.each([1, 2, 7, 64, 300, n - 1, n])('makes %i connected, balanced parts', (parts) => {
      const { heaviest, pieces } = survey(graph, parts);
      expect(pieces).toBe(parts);
      expect(heaviest).toBeLessThanOrEqual(limit(n, parts));
    });
  });

  it('makes 10,000 parts', () => {
    expect(survey(grid(250, 250), 10_000)).toMatchObject({ pieces: 10_000, heaviest: 7 });
  });

  it('balances exactly when asked', () => {
    expect(survey(shuffled(grid(60, 60)), 12, { imbalance: 0 })).toMatchObject({ pieces: 12, heaviest: 300 });
  });

  it('puts balance before connection on a star', () => {
    expect(survey(star(20_000), 8).heaviest).toBeLessThanOrEqual(limit(20_000, 8));
  });

  it('spreads isolated vertices', () => {
    expect(survey(fromEdges(5000, []), 7).heaviest).toBeLessThanOrEqual(limit(5000, 7));
    const mixed = shuffled(disjoint(grid(40, 40), fromEdges(400, [])));
    expect(survey(mixed, 10).heaviest).toBeLessThanOrEqual(limit(2000, 10));
  });

  it('cuts nothing between equal components', () => {
    const graph = shuffled(disjoint(...range(6).map(() => grid(20, 15))));
    for (const parts of [2, 3, 6]) expect(survey(graph, parts)).toMatchObject({ cut: 0, heaviest: 1800 / parts });
  });

  it('balances vertex weights', () => {
    const vertexWeights = Int32Array.from(range(3600), (v) => (v < 600 ? 10 : 1));
    const { heaviest, pieces } = survey({ ...grid(60, 60), vertexWeights }, 9);
    expect(pieces).toBe(9);
    expect(heaviest).toBeLessThanOrEqual(1030);
  });

  it('balances the other parts when one vertex outweighs them all', () => {
    const vertexWeights = Int32Array.from(range(900), (v) => (v === 465 ? 2 ** 31 - 1 : 1));
    const { partOf, pieces } = survey({ ...grid(30, 30), vertexWeights }, 4);
    const sizes = range(4).map((part) => partOf.filter((other) => other === part).length);
    expect(pieces).toBe(4);
    expect(sizes[partOf[465]]).toBeLessThanOrEqual(1 + 0.03 * 300);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(limit(899, 3));
  });

  it.each([
    [1, 100],
    [0, 1],
    [1000, 2 ** 31 - 1],
  ])('cuts edges of weight %i, not %i', (weak, strong) => {
    const graph = grid(80, 12);
    const edgeWeights = new Int32Array(graph.index.length);
    for (const v of range(960)) {
      for (let p = graph.start[v]; p < graph.start[v + 1]; p++) {
        edgeWeights[p] = Math.abs(graph.index[p] - v) === 1 ? strong : weak;
      }
    }
    expect(survey({ ...graph, edgeWeights }, 4).cut).toBe(3 * 80 * weak);
  });

  it('depends on the seed and on nothing else', () => {
    const graph = shuffled(grid(30, 30));
    const before = structuredClone(graph);
    expect(partition(graph, 9, { seed: 1 })).toEqual(partition(graph, 9, { seed: 1 }));
    expect(partition(graph, 9, { seed: 1 })).not.toEqual(partition(graph, 9, { seed: 2 }));
    expect(graph).toEqual(before);
  });

  it('keeps its promises on any graph', () => {
    const graphs = fc.oneof(anyGraph(150), anyGraph(150, { connected: true }));
    fc.assert(
      fc.property(graphs, fc.nat(), (graph, pick) => {
        const n = graph.start.length - 1;
        const parts = 1 + (pick % n);
        const { heaviest, pieces } = survey(graph, parts);
        const mayStretch = pieces === parts || connectedComponents(graph).count > 1;
        expect(heaviest).toBeLessThanOrEqual(mayStretch ? 1.25 * limit(n, parts) + 1 : limit(n, parts));
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it('keeps its promises under any weights', () => {
    const weights = fc.array(fc.oneof(fc.nat(3), fc.nat(1000)), { minLength: 1, maxLength: 9 });
    fc.assert(
      fc.property(anyGraph(150), weights, fc.nat(), (graph, cycle, pick) => {
        const n = graph.start.length - 1;
        const vertexWeights = Int32Array.from(range(n), (v) => cycle[v % cycle.length]);
        const total = vertexWeights.reduce((a, b) => a + b);
        const parts = 1 + (pick % n);
        const { heaviest } = survey({ ...graph, vertexWeights }, parts);
        expect(heaviest).toBeLessThanOrEqual(1.25 * limit(total, parts) + Math.max(...cycle));
      }),
      { seed: 2, numRuns: 200 },
    );
  });

  it.each([
    [0, {}, 'bad-argument'],
    [2.5, {}, 'bad-argument'],
    [10, {}, 'too-many-parts'],
    [2, { imbalance: -0.1 }, 'bad-argument'],
    [2, { imbalance: NaN }, 'bad-argument'],
    [2, { seed: 0.5 }, 'bad-argument'],
  ])('refuses %d parts of 9 vertices with %o', (parts, options, code) => {
    expect(() => partition(grid(3, 3), parts, options)).toThrow(expect.objectContaining({ code }));
  });
});
