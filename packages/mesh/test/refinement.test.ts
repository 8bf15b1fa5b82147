import type { Mesh } from '@schwarzkit/core';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  cellCentres,
  cellCount,
  cellMap,
  checkMesh,
  childCorners,
  createMesh,
  describeMesh,
  mapNodes,
  measure,
  outerFacets,
  refine,
  refineWithParents,
  selectFacets,
  transform,
} from '../src/index.js';
import { bend, boxOf, cellTypes, gap, linearTypes, mixedSolid, refusal, unitBox } from './meshes.js';

const sortedPoints = (points: Float64Array) =>
  Array.from({ length: points.length / 3 }, (_, k) =>
    Array.from(points.subarray(3 * k, 3 * k + 3), (x) => x.toFixed(9)).join(),
  ).sort();

describe('refine', () => {
  it.each(cellTypes)('keeps the curved shape, order and groups of $name', (type) => {
    const coarse = bend(boxOf(type, 2));
    const { mesh, parent, position } = refineWithParents(coarse);
    checkMesh(mesh);
    const [before, after] = [describeMesh(coarse), describeMesh(mesh)];
    expect(after.elements[type.name]).toBe(before.cells * 2 ** type.dimension);
    expect(after.invertedCells).toBe(0);
    expect(after.nodesUsed).toBe(after.nodes);
    expect(new Set(sortedPoints(mesh.coordinates)).size).toBe(after.nodes);
    expect(mesh.coordinates.slice(0, coarse.coordinates.length)).toEqual(coarse.coordinates);
    expect(after.measure).toBeCloseTo(before.measure, 13);
    after.groups.forEach((group, k) => {
      expect(group.measure).toBeCloseTo(before.groups[k].measure, 11);
    });
    expect(
      selectFacets(
        mesh,
        mesh.groups.map(({ tag }) => tag),
      ),
    ).toEqual(outerFacets(mesh));

    const xi = [0.1, 0.2, 0.3];
    const weights = new Float64Array(type.reference.cornerCount);
    linearTypes.find(({ shape }) => shape === type.shape)?.basis(xi, weights);
    const [fineMap, coarseMap] = [cellMap(mesh), cellMap(coarse)];
    parent.forEach((cell, child) => {
      const corners = childCorners(type.shape, position[child]);
      const inParent = [0, 1, 2].map((axis) => weights.reduce((sum, w, k) => sum + w * corners[3 * k + axis], 0));
      expect(gap(fineMap.setCell(child).at(xi).x, coarseMap.setCell(cell).at(inParent).x)).toBeLessThan(1e-14);
    });
  });

  it.each(linearTypes)('turns a box of $name into the finer box', ({ shape }) => {
    const [coarse, direct] = [1, 8].map((cells) => transform(unitBox(shape, cells), { scale: [1, 8, 3] }));
    const fine = refine(coarse, 3);
    expect(fine.grid).toEqual(direct.grid);
    expect(sortedPoints(cellCentres(fine))).toEqual(sortedPoints(cellCentres(direct)));
  });

  it('keeps a mixed mesh conforming', () => {
    const mesh = refine(mixedSolid(), 2);
    expect(outerFacets(mesh).cells).toHaveLength(11 * 16);
    expect(selectFacets(mesh, 'wall').cells).toHaveLength(2 * 16);
    expect(measure(mesh, 'wedge')).toBeCloseTo(0.5, 14);
  });

  it('does not go on flattening tetrahedra', () => {
    const node = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 3, maxLength: 3 });
    const worst = (mesh: Mesh) => describeMesh(mesh).quality.min;
    fc.assert(
      fc.property(fc.tuple(node, node, node, node), (nodes) => {
        const mesh = createMesh({ nodes, cells: [[0, 1, 2, 3]] });
        fc.pre(measure(mesh) > 0);
        expect(worst(refine(mesh))).toBeGreaterThan(worst(mesh) / 2);
        expect(worst(refine(mesh, 4))).toBeGreaterThan(worst(refine(mesh)) * (1 - 1e-9));
      }),
      { seed: 1, numRuns: 60 },
    );
  });

  it('interpolates node data and hands cell data down', () => {
    const plain = mapNodes(unitBox('quadrilateral', 2), ([x, y]) => [x + 0.3 * x * y]);
    const mesh = refine({
      ...plain,
      data: [
        { name: 'x', on: 'nodes', components: 3, values: plain.coordinates },
        { name: 'patchy', on: 'nodes', components: 1, values: Float64Array.of(NaN, 1, 1, 1, 1, 1, 1, 1, 1) },
        { name: 'k', on: 'cells', components: 1, values: Float64Array.of(1, 2, 3, 4) },
      ],
    });
    expect(mesh.data[0].values).toEqual(mesh.coordinates);
    expect(mesh.data[1].values.filter(Number.isNaN)).toHaveLength(4);
    expect(mesh.data[2].values.join('')).toBe('1111222233334444');
  });

  it('refuses what cannot be done', () => {
    expect(refusal(() => refine(mixedSolid(), -1))).toMatch(/times/);
    expect(refusal(() => refine(mixedSolid(), 12))).toMatch(/^mesh-too-large/);
    expect(cellCount(refine(mixedSolid(), 0))).toBe(3);
  });
});
