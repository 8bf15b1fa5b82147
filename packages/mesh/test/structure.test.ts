import type { Mesh } from '@schwarzkit/core';
import { describe, expect, it } from 'vitest';
import {
  box,
  boxPartition,
  cellCentres,
  cellCount,
  cellGraph,
  cellGrower,
  checkMesh,
  createMesh,
  describeMesh,
  facetGeometry,
  mapNodes,
  measure,
  nodeCells,
  outerFacets,
  refine,
  selectFacets,
  submesh,
  topology,
} from '../src/index.js';
import { gap, linearTypes, lists, mixedSolid, nodeAt, refusal, repeat, unitBox } from './meshes.js';

/** For every linked facet, the vector from its centre to that of the facet across. */
function jumps(mesh: Mesh) {
  const { facetStart, neighbour, neighbourSide } = topology(mesh);
  return lists({ start: facetStart, index: neighbour }).flatMap((others, cell) =>
    others.flatMap((other, side) => {
      if (other < 0) return [];
      const own = facetGeometry(mesh, cell, side);
      const across = facetGeometry(mesh, other, neighbourSide[facetStart[cell] + side]);
      expect(
        gap(
          own.normal,
          across.normal.map((x) => -x),
        ),
      ).toBeLessThan(1e-12);
      return [across.centre.map((x, axis) => x - own.centre[axis])];
    }),
  );
}

describe('box', () => {
  it.each(linearTypes)('fills a graded box with conforming $name', ({ shape, dimension }) => {
    const [min, max, cells, grading] = [
      [0.1, -1, 2],
      [0.7, 0.3, 2.9],
      [3, 2, 4],
      [5, 1, 0.2],
    ].map((list) => list.slice(0, dimension));
    const mesh = box({ min, max, cells, grading, cell: shape });
    const volume = max.reduce((all, x, axis) => all * (x - min[axis]), 1);
    const description = describeMesh(mesh);
    expect(description.measure).toBeCloseTo(volume, 14);
    expect(description.invertedCells).toBe(0);
    expect(description.bounds.max.slice(0, dimension)).toEqual(max);
    expect(jumps(mesh).every((jump) => Math.hypot(...jump) < 1e-14)).toBe(true);
    expect(
      selectFacets(
        mesh,
        mesh.groups.map(({ tag }) => tag),
      ),
    ).toEqual(outerFacets(mesh));
    min.forEach((_, axis) => {
      const planes = mesh.grid?.[axis] ?? [];
      expect((planes[cells[axis]] - planes[cells[axis] - 1]) / (planes[1] - planes[0])).toBeCloseTo(grading[axis], 12);
      expect(measure(mesh, `${'xyz'[axis]}min`)).toBeCloseTo(volume / (max[axis] - min[axis]), 14);
      expect(selectFacets(mesh, `${'xyz'[axis]}max`)).toEqual(selectFacets(mesh, (x) => x[axis] === max[axis]));
    });
  });

  it('cuts squares from south-west to north-east', () => {
    expect(lists(box({ min: [0, 0], max: [1, 1], cells: 1 }).elements[2].nodes)).toEqual([
      [0, 1, 3],
      [0, 3, 2],
    ]);
  });

  it.each([
    [{ max: [1, 0] }, /max\.1: Expected more than min/],
    [{ max: [1] }, /max: Expected a list of 2/],
    [{ cells: [2, 2.5] }, /cells\.1.*2\.5/],
    [{ cells: 1e6 }, /^mesh-too-large/],
    [{ grading: [1, -2] }, /grading\.1/],
    [{ grading: 1e-30 }, /too thin/],
    [{ cell: 'prism' as const }, /Use triangle or quadrilateral/],
    [{ cells: [1, 2], periodic: [true, false] }, /periodic axis x has 1 cell/],
  ])('refuses %j', (change, message) => {
    expect(refusal(() => box({ min: [0, 0], max: [1, 1], cells: 2, ...change }))).toMatch(message);
  });
});

describe('topology', () => {
  it('joins cells of different shapes', () => {
    expect(lists(cellGraph(mixedSolid()))).toEqual([[1], [0, 2], [1]]);
    expect(outerFacets(mixedSolid()).cells).toHaveLength(11);
  });

  it('makes neighbours of all the cells at a junction', () => {
    const spokes = [1, 2, 3, 4, 5];
    const nodes = [[0, 0, 0], ...spokes.map((k) => [Math.cos(k), Math.sin(k), 0]), [0, 0, 1]];
    const star = createMesh({ nodes, dimension: 1, cells: spokes.map((k) => [0, k]) });
    const book = createMesh({ nodes, dimension: 2, cells: spokes.map((k) => [0, k, 6]) });
    for (const mesh of [star, book]) {
      checkMesh(mesh);
      expect(mesh.spaceDimension).toBe(mesh.dimension + 1);
      expect(outerFacets(mesh).cells).toHaveLength(5 * mesh.dimension);
      expect(lists(cellGraph(mesh))).toEqual(spokes.map((k) => [0, 1, 2, 3, 4].toSpliced(k - 1, 1)));
    }
  });

  it('grows layers through corners, call after call', () => {
    const grow = cellGrower(unitBox('quadrilateral', 7));
    for (const seed of [24, 0, 24]) {
      const layer = (cell: number) =>
        Math.max(Math.abs((cell % 7) - (seed % 7)), Math.abs(Math.floor(cell / 7) - Math.floor(seed / 7)));
      const cells = Int32Array.from({ length: 49 }, (_, cell) => cell).filter((cell) => layer(cell) <= 2);
      expect(grow(Int32Array.of(seed, seed), 2)).toEqual({ cells, layerOf: cells.map(layer) });
    }
    expect(refusal(() => grow(Int32Array.of(49), 1))).toMatch(/no cell 49/);
  });
});

describe('periodic boxes', () => {
  const cases = linearTypes.flatMap(({ shape, dimension }) =>
    Array.from({ length: 2 ** dimension - 1 }, (_, k) => ({
      shape,
      periodic: repeat(dimension, 0).map((_, axis) => (((k + 1) >> axis) & 1) === 1),
    })),
  );

  it.each(cases)('pair opposite sides with two cells an axis: $shape $periodic', ({ shape, periodic }) => {
    const coarse = unitBox(shape, 2, periodic);
    for (const [mesh, cells] of [
      [coarse, 2],
      [refine(coarse), 4],
    ] as const) {
      checkMesh(mesh);
      expect(outerFacets(mesh)).toEqual(
        selectFacets(
          mesh,
          mesh.groups.map(({ tag }) => tag),
        ),
      );
      expect(jumps(mesh).every((jump) => [0, 1].includes(Math.round(1e9 * gap(jump, [0, 0, 0])) / 1e9))).toBe(true);
      const wrapped = (node: number) => nodeAt(mesh, node).map((x, axis) => (periodic[axis] ? x % 1 : x));
      expect(mesh.periodic?.every((other, node) => gap(wrapped(node), wrapped(other)) === 0)).toBe(true);
      expect(new Set(mesh.periodic).size).toBe(periodic.reduce((all, flag) => all * (flag ? cells : cells + 1), 1));
    }
  });

  it('wrap neighbourhoods round', () => {
    const mesh = unitBox('quadrilateral', 4, [true, true]);
    expect(lists(cellGraph(mesh))[0]).toEqual([1, 3, 4, 12]);
    expect(lists(nodeCells(mesh))[24]).toEqual([0, 3, 12, 15]);
    expect([...cellGrower(mesh)(Int32Array.of(0), 1).cells]).toEqual([0, 1, 3, 4, 5, 7, 12, 13, 15]);
    expect(lists(cellGraph(unitBox('line', 2, [true])))).toEqual([[1], [0]]);
  });

  it('stay periodic when cut or distorted', () => {
    const mesh = unitBox('quadrilateral', 4, [true, true]);
    expect(outerFacets(submesh(mesh, ([, y]) => y > 0.5)).cells).toHaveLength(8);
    expect(outerFacets(mapNodes(mesh, ([x, y]) => [x + 0.1 * Math.sin(2 * Math.PI * y), y])).cells).toHaveLength(0);
    expect(refusal(() => mapNodes(mesh, ([x, y]) => [x * (1 + y), y]))).toMatch(/no longer translates/);
  });
});

describe('boxPartition', () => {
  it('cuts a refined mesh into boxes', () => {
    const mesh = refine(unitBox('triangle', 6));
    const centres = cellCentres(mesh);
    const expected = (px: number, py: number) =>
      Int32Array.from(
        { length: cellCount(mesh) },
        (_, k) => Math.floor(px * centres[3 * k]) + px * Math.floor(py * centres[3 * k + 1]),
      );
    expect(boxPartition(mesh, 16)).toEqual(expected(4, 4));
    expect(boxPartition(mesh, 6)).toEqual(expected(3, 2));
    expect(boxPartition(mesh, [1, 12])).toEqual(expected(1, 12));
  });

  it('takes slabs only of a long box', () => {
    expect(boxPartition(unitBox('triangle', 14), 7)).toBeUndefined();
    expect(new Set(boxPartition(box({ min: [0, 0], max: [50, 1], cells: [100, 2] }), 7)).size).toBe(7);
    expect(boxPartition(unitBox('triangle', 2), [3, 1])).toBeUndefined();
    expect(boxPartition(mixedSolid(), 2)).toBeUndefined();
  });
});
