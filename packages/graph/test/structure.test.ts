import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as graphs from '../src/index.js';
import { disjoint, fromEdges, grid, listsOf, packed, range } from './graphs.js';

const { connectedComponents, edgeCut, graphOf, overlapGrower, partMembers, subgraph } = graphs;
const ints = (...values: number[]) => Int32Array.from(values);
const fault = (code: string) => expect.objectContaining({ name: 'InputError', code });
const weightedPath = { ...grid(4), vertexWeights: ints(1, 2, 3, 4), edgeWeights: ints(5, 5, 6, 6, 7, 7) };
const patterns = fc.array(fc.array(fc.nat(11), { maxLength: 3 }), { minLength: 12, maxLength: 12 });

it('graphOf gives A + Aᵀ less the diagonal, from unsorted rows with repeats', () => {
  fc.assert(
    fc.property(patterns, (rows) => {
      const joined = (i: number, j: number) => i !== j && (rows[i].includes(j) || rows[j].includes(i));
      expect(listsOf(graphOf(packed(rows)))).toEqual(range(12).map((i) => range(12).filter((j) => joined(i, j))));
    }),
    { seed: 5 },
  );
});

it('graphOf is not misled by ascending rows that lack one mirror image', () => {
  fc.assert(
    fc.property(patterns, fc.nat(11), fc.nat(11), (seed, row, column) => {
      const mirrored = (i: number, j: number) => seed[i].includes(j) || seed[j].includes(i);
      const stored = (i: number, j: number) => mirrored(i, j) !== (i === row && j === column);
      const lists = (has: typeof stored) => range(12).map((i) => range(12).filter((j) => has(i, j)));
      const joined = lists((i, j) => i !== j && (stored(i, j) || stored(j, i)));
      expect(listsOf(graphOf(packed(lists(stored))))).toEqual(joined);
    }),
    { seed: 7 },
  );
});

it('connectedComponents numbers components by their lowest vertex', () => {
  expect(connectedComponents(disjoint(grid(2), fromEdges(1, []), grid(3)))).toEqual({
    count: 3,
    componentOf: ints(0, 0, 1, 2, 2, 2),
  });
});

it('connectedComponents agrees with a search, whichever way edges are stored', () => {
  fc.assert(
    fc.property(patterns, (rows) => {
      const { componentOf } = connectedComponents(packed(rows));
      const grow = overlapGrower(graphOf(packed(rows)));
      for (const v of range(12)) {
        expect([...grow(ints(v), 12).vertices]).toEqual(range(12).filter((u) => componentOf[u] === componentOf[v]));
      }
    }),
    { seed: 6 },
  );
});

it('subgraph renumbers, carries weights, and survives a refused call', () => {
  expect(() => subgraph(weightedPath, ints(1, 1))).toThrow(fault('repeated-vertex'));
  expect(() => subgraph(weightedPath, ints(1, 4))).toThrow(fault('vertex-out-of-range'));
  expect(subgraph(weightedPath, ints(3, 0, 2))).toEqual({
    ...packed([[2], [], [0]]),
    vertexWeights: ints(4, 1, 3),
    edgeWeights: ints(7, 7),
  });
  expect(listsOf(subgraph(weightedPath, ints(1)))).toEqual([[]]);
});

it('edgeCut sums each cut edge once', () => {
  expect(edgeCut(weightedPath, ints(0, 1, 1, 0))).toBe(12);
  expect(edgeCut(grid(4), ints(0, 1, 1, 0))).toBe(2);
  expect(() => edgeCut(grid(4), ints(0, 1))).toThrow(fault('size-mismatch'));
});

it('partMembers lists each part in ascending order', () => {
  expect(partMembers(ints(2, 0, 2, 0), 4)).toEqual(packed([[1, 3], [], [0, 2], []]));
  expect(() => partMembers(ints(0, 2), 2)).toThrow(fault('part-out-of-range'));
});

it('overlapGrower finds the taxicab distance on a grid, call after call', () => {
  const grow = overlapGrower(grid(9, 9));
  expect(() => grow(ints(0, 81), 1)).toThrow(fault('vertex-out-of-range'));
  expect(() => grow(ints(0), -1)).toThrow(fault('bad-argument'));
  const apart = (u: number, v: number) => Math.abs((u % 9) - (v % 9)) + Math.abs(Math.floor(u / 9) - Math.floor(v / 9));
  fc.assert(
    fc.property(fc.array(fc.nat(80), { maxLength: 5 }), fc.nat(4), (seeds, layers) => {
      const distance = (v: number) => Math.min(...seeds.map((seed) => apart(seed, v)));
      const vertices = ints(...range(81).filter((v) => distance(v) <= layers));
      expect(grow(ints(...seeds), layers)).toEqual({ vertices, layerOf: vertices.map(distance) });
    }),
    { seed: 7 },
  );
});

describe.each([
  ['colour', graphs.colour],
  ['minimumDegree', graphs.minimumDegree],
  ['nestedDissection', graphs.nestedDissection],
  ['reverseCuthillMcKee', graphs.reverseCuthillMcKee],
  ['partition', (graph: graphs.Graph) => graphs.partition(graph, 2)],
])('%s', (_, run) => {
  it.each([
    ['a one-way edge', packed([[], [2], []]), /vertex 1 is not stored in both directions/],
    ['a one-way cycle', packed([[1], [2], [0]]), /both directions/],
    ['a self loop', packed([[0, 1], [0]]), /Vertex 0 is its own neighbour/],
    ['a neighbour out of range', packed([[2], [0]]), /no vertex 2 among 2/],
    ['falling offsets', { start: ints(0, 2, 1, 2), index: ints(1, 0) }, /falls from 2 to 1/],
    ['a short index', { start: ints(0, 1, 2), index: ints(1) }, /start runs from 0 to 2/],
    ['a rectangular matrix', { ...grid(2), columns: 3 }, /2 × 3/],
    ['unequal weights on one edge', { ...grid(2), edgeWeights: ints(1, 2) }, /same weight/],
    ['a negative weight', { ...grid(2), vertexWeights: ints(1, -2) }, /Weight 1 is -2/],
    ['too few weights', { ...grid(2), vertexWeights: ints(1) }, /Expected 2 weights, got 1/],
  ])('refuses %s', (_, graph, message) => {
    expect(() => run(graph)).toThrow(message);
  });
});
