import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { box, cellCount, cellMap, createMesh, locator, mapNodes, transform } from '../src/index.js';
import { bend, boxOf, cellTypes, gap, nodeAt, refusal, typeNamed, unitBox } from './meshes.js';

const cases = cellTypes.flatMap((type) => [1e-9, 1e7].map((scale) => ({ type, name: type.name, scale })));

describe('locator', () => {
  it.each(cases)('inverts curved $name at scale $scale, flat or embedded', ({ type, scale }) => {
    const flat = bend(boxOf(type, 3));
    for (const shape of [flat, mapNodes(flat, ([x, y, z]) => [x, y, z + (x * x) / 2])]) {
      const mesh = transform(shape, { scale, translate: [100 * scale, 0, -scale] });
      const locate = locator(mesh);
      const map = cellMap(mesh);
      const share = fc.integer({ min: 1, max: 32 }).map((k) => (k / 100) * (type.reference.measure === 1 ? 3 : 1));
      fc.assert(
        fc.property(fc.nat(cellCount(mesh) - 1), fc.tuple(share, share, share), (cell, xi) => {
          const found = locate(map.setCell(cell).at(xi).x);
          expect(found?.cell).toBe(cell);
          expect(gap(xi.slice(0, type.dimension), found?.reference ?? [])).toBeLessThan(1e-10);
        }),
        { seed: 2, numRuns: 40 },
      );
      for (let node = 0; 3 * node < mesh.coordinates.length; node++) {
        expect(locate(nodeAt(mesh, node))?.distance).toBeLessThan(1e-12 * scale);
      }
      expect(locate([99.999 * scale, 0, -scale])).toBeUndefined();
    }
  });

  it('finds a point where a cell bulges beyond its nodes', () => {
    const nodes = [
      [0, 0],
      [1, -0.5],
      [0, 1],
      [0.5, -0.5],
      [0.5, 0.25],
      [0, 0.5],
    ];
    const locate = locator(createMesh({ nodes, cells: [[0, 1, 2, 3, 4, 5]] }));
    expect(locate([0.75, -0.56])?.distance).toBeLessThan(1e-14);
    expect(locate([0.75, -0.57])).toBeUndefined();
  });

  it('gives the nearest point within the tolerance', () => {
    const sheared = mapNodes(unitBox('tetrahedron', 2), ([x, y, z]) => [x + 3 * z, y, z]);
    expect(locator(sheared)([3.4, 0.3, 1 + 1e-10])?.distance).toBeCloseTo(1e-10, 14);
    expect(locator(sheared)([3.4, 0.3, 1.01])).toBeUndefined();
    expect(locator(sheared, { tolerance: 0.1 })([3.4, 0.3, 1.01])?.distance).toBeCloseTo(0.01, 14);
    const dome = mapNodes(boxOf(typeNamed('tri6'), 2), ([x, y]) => [x, y, x * x]);
    expect(locator(dome)([0.49, 0.3, 0.26])).toBeUndefined();
    expect(locator(dome, { tolerance: 0.1 })([0.49, 0.3, 0.26])?.distance).toBeCloseTo(0.01 * Math.SQRT2, 13);
  });

  it('works on a strongly graded plane at constant z', () => {
    const mesh = mapNodes(box({ min: [0, 0], max: [1, 1], cells: 40, grading: 1e10 }), ([x, y]) => [x, y, 5]);
    expect(mesh.spaceDimension).toBe(2);
    expect(locator(mesh)([2e-12, 1e-12])?.cell).toBe(0);
    expect(refusal(() => locator(mesh)([0.5]))).toMatch(/2 to 3 finite numbers/);
    expect(refusal(() => locator(mesh)([0.5, NaN]))).toMatch(/NaN/);
  });
});
