import fc from 'fast-check';
import { expect, it } from 'vitest';
import { colour } from '../src/index.js';
import { anyGraph, fromEdges, grid, listsOf, range, shuffled, star } from './graphs.js';

const cycle = (n: number) => range(n).map((v) => [v, (v + 1) % n]);
/** Bipartite, but greedy colouring in the given order needs n / 2 colours. */
const crown = (n: number) =>
  range(n / 2).flatMap((i) =>
    range(i).flatMap((j) => [
      [2 * i, 2 * j + 1],
      [2 * j, 2 * i + 1],
    ]),
  );

it.each([
  ['nothing', fromEdges(0, []), 0],
  ['isolated vertices', fromEdges(5, []), 1],
  ['a star', star(100), 2],
  ['a crown', fromEdges(20, crown(20)), 2],
  ['a cube', grid(7, 8, 9), 2],
  ['an odd cycle', fromEdges(11, cycle(11)), 3],
  ['a king’s board', grid(23, 16, 1, { king: true }), 4],
])('finds the chromatic number of %s', (_, graph, count) => {
  expect(colour(graph).count).toBe(count);
  expect(colour(shuffled(graph)).count).toBe(count);
});

it('gives eight colours to boxes numbered row by row', () => {
  expect(colour(grid(8, 7, 6, { king: true })).count).toBe(8);
});

it('gives neighbours different colours, and uses each', () => {
  fc.assert(
    fc.property(anyGraph(80), (graph) => {
      const { count, colourOf } = colour(graph);
      const lists = listsOf(graph);
      expect(lists.some((list, v) => list.some((u) => colourOf[u] === colourOf[v]))).toBe(false);
      expect(new Set(colourOf)).toEqual(new Set(range(count)));
      expect(count).toBeLessThanOrEqual(1 + Math.max(...lists.map((list) => list.length)));
    }),
    { seed: 4 },
  );
});
