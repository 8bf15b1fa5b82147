import type { Mesh, Shape } from '@schwarzkit/core';
import { box, createMesh, elementType, elementTypes, referenceShape } from '@schwarzkit/mesh';

export type Layout = Exclude<Shape, 'point'> | 'triangle+quadrilateral' | 'hexahedron+prism' | 'prism+tetrahedron';

export const layouts: Layout[] = [
  'line',
  'triangle',
  'quadrilateral',
  'triangle+quadrilateral',
  'tetrahedron',
  'hexahedron',
  'prism',
  'hexahedron+prism',
  'prism+tetrahedron',
];

export const dimensionOf = (layout: Layout) => referenceShape(layout.split('+')[0] as Shape).dimension;

export function random(seed: number) {
  return () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}

function shuffled<T>(list: T[], next: () => number): T[] {
  return list
    .map((item) => ({ item, key: next() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);
}

/** Cells of the unit box, each as the positions of its corners. */
function cellsOf(layout: Layout, n: number): number[][][] {
  const d = dimensionOf(layout);
  const base = (
    { 'triangle+quadrilateral': 'quadrilateral', 'hexahedron+prism': 'hexahedron' } as Record<string, Shape>
  )[layout];
  const cell = base ?? (layout.split('+')[0] as Shape);
  const mesh = box({ min: Array(d).fill(0), max: Array(d).fill(1), cells: Array(d).fill(n), cell });
  const { types, nodes } = mesh.elements[d];
  return [...types.keys()].flatMap((k) => {
    const corners = [...nodes.index.subarray(nodes.start[k], nodes.start[k + 1])];
    const pick = (...lists: number[][]) =>
      lists.map((list) => list.map((i) => [...mesh.coordinates.subarray(3 * corners[i], 3 * corners[i] + 3)]));
    const [whole] = pick([...corners.keys()]);
    const odd = Math.round(n * (whole[0][0] + whole[0][1])) % 2 === 1;
    if (layout === 'triangle+quadrilateral' && odd) return pick([0, 1, 2], [0, 2, 3]);
    // Prisms keep to one half, so that coarse and fine meshes have them in the same places.
    if (layout === 'hexahedron+prism' && whole[0][0] < 0.49) return pick([0, 1, 2, 4, 5, 6], [0, 2, 3, 4, 6, 7]);
    if (layout === 'prism+tetrahedron' && Math.round(n * whole[0][2]) % 2 === 1) {
      // Diagonals rise from the lower-numbered corner, so neighbours agree on them.
      const [a, b, c] = [0, 1, 2].sort((i, j) => corners[i] - corners[j]);
      return pick([a, b, c, c + 3], [a, b, b + 3, c + 3], [a, a + 3, b + 3, c + 3]);
    }
    return [whole];
  });
}

/** Every renumbering of a shape's corners that keeps its edges: rotations and reflections. */
function symmetries(shape: Shape): number[][] {
  const { cornerCount, edges } = referenceShape(shape);
  const joined = (a: number, b: number) => edges.some((edge) => edge.includes(a) && edge.includes(b));
  const all = [...Array(cornerCount).keys()];
  return all.reduce<number[][]>(
    (partial, k) =>
      partial.flatMap((list) =>
        all
          .filter((c) => !list.includes(c) && list.every((other, j) => joined(c, other) === joined(k, j)))
          .map((c) => [...list, c]),
      ),
    [[]],
  );
}

const turns = new Map<Shape, number[][]>();

/** A smooth distortion of the unit box that also bends its sides. */
export const bend = (d: number) => (x: number[]) =>
  x.map((value, k) => (k < d ? value + 0.08 * Math.sin(2 * x[(k + 1) % d] + x[k] + k) : 0));

interface Options {
  map?: (x: number[]) => number[];
  geometry?: 'straight' | 'curved' | 'serendipity';
  /** How far corners move at random, in cells. */
  jitter?: number;
  seed?: number;
}

/** An image of the unit box whose nodes and cells come in random order, each cell turned or mirrored at random. */
export function scrambled(layout: Layout, n: number, options: Options = {}): Mesh {
  const d = dimensionOf(layout);
  const { map = bend(d), geometry = 'straight', jitter = 0, seed = 7 } = options;
  const next = random(seed);
  const places = new Map<string, number[]>([['unused', [0.3, 0, 0]]]);
  const cells = shuffled(cellsOf(layout, n), next).map((corners) => {
    const linear = elementTypes.find(
      (type) => type.dimension === d && type.order === 1 && type.nodeCount === corners.length,
    )!;
    const quadratic = elementTypes
      .filter((type) => type.shape === linear.shape && type.order === 2)
      .sort((a, b) => a.nodeCount - b.nodeCount);
    const type = { straight: linear, serendipity: quadratic[0], curved: quadratic.at(-1)! }[geometry];
    if (!turns.has(type.shape)) turns.set(type.shape, symmetries(type.shape));
    const turn = turns.get(type.shape)![Math.floor(next() * turns.get(type.shape)!.length)];
    const weights = new Float64Array(linear.nodeCount);
    return Array.from({ length: type.nodeCount }, (_, node) => {
      linear.basis(type.referenceNodes.subarray(3 * node, 3 * node + 3), weights, new Float64Array(24));
      const x = [0, 1, 2].map((axis) => weights.reduce((sum, w, k) => sum + w * corners[turn[k]][axis], 0));
      const key = x.map((value) => Math.round(2 * n * value)).join();
      if (!places.has(key))
        places.set(key, map(x.map((value, k) => (k < d ? value + (jitter * (2 * next() - 1)) / n : 0))));
      return key;
    });
  });
  const keys = shuffled([...places.keys()], next);
  const numbers = new Map(keys.map((key, k) => [key, k]));
  return createMesh({
    dimension: d,
    nodes: keys.map((key) => places.get(key)!),
    cells: cells.map((cell) => cell.map((key) => numbers.get(key)!)),
  });
}

export const typeNames = (mesh: Mesh) =>
  [...new Set(mesh.elements[mesh.dimension].types)].map((code) => elementType(code).name);

export const square = (n: number, cell: Shape = 'triangle') => box({ min: [0, 0], max: [1, 1], cells: [n, n], cell });
