import { describe, expect, it } from 'vitest';
import {
  cellMap,
  cellQualities,
  checkMesh,
  createMesh,
  describeMesh,
  facetGeometry,
  mapNodes,
  measure,
  referenceShape,
  transform,
} from '../src/index.js';
import { bend, boxOf, cellTypes, gap, linearTypes, mixedSolid, refusal, typeNamed, unitBox } from './meshes.js';

/** The length of y = a x² over [0, 1]. */
const parabolaLength = (a: number) => Math.hypot(1, 2 * a) / 2 + Math.asinh(2 * a) / (4 * a);
const quadraticTypes = cellTypes.filter(({ order }) => order === 2);

describe('measures', () => {
  it.each(quadraticTypes)('follow curved $name, of either orientation', (type) => {
    const mesh = bend(boxOf(type, 2));
    const mirrored = transform(mesh, { scale: [-1, 1, 1] });
    checkMesh(mirrored);
    expect(measure(mesh)).toBeCloseTo(5 / 4, 13);
    expect(measure(mirrored)).toBeCloseTo(5 / 4, 13);
    expect(describeMesh(mirrored).invertedCells).toBe(describeMesh(mesh).cells);
  });

  it.each(quadraticTypes.flatMap((type) => [0.01, 1, 30].map((a) => ({ ...type, a }))))(
    'integrate the parabola $a x² in $name',
    ({ a, ...type }) => {
      const { dimension } = type;
      const mesh = mapNodes(boxOf(type, 1), ([x, y, z]) => (dimension === 1 ? [x, a * x * x] : [x, y, z + a * x * x]));
      const value = dimension === 3 ? measure(mesh, 'zmin') : measure(mesh);
      expect(Math.abs(value / parabolaLength(a) - 1)).toBeLessThan(1e-11);
    },
  );

  it('integrate a warped first-order quadrilateral', () => {
    // ∫∫ √(1 + x² + y²) over the unit square.
    const exact = Math.sqrt(3) / 3 + (2 / 3) * Math.log(2 + Math.sqrt(3)) - Math.PI / 18;
    expect(measure(mapNodes(unitBox('quadrilateral', 1), ([x, y]) => [x, y, x * y]))).toBeCloseTo(exact, 12);
  });

  it('keep their digits far from the origin', () => {
    expect(measure(transform(unitBox('hexahedron', 4), { translate: [2 ** 40, 0, 0] }))).toBeCloseTo(1, 14);
  });
});

describe('facetGeometry', () => {
  it.each(linearTypes)('obeys the divergence theorem on a mirrored, sheared $name', ({ shape, dimension }) => {
    const mesh = mapNodes(unitBox(shape, 1), ([x, y, z]) => [y / 3 - 2 * x, y + z / 2, z + x / 5].slice(0, dimension));
    const flux = referenceShape(shape).facets.reduce((sum, _, side) => {
      const facet = facetGeometry(mesh, 0, side);
      return sum + facet.measure * facet.normal.reduce((dot, n, axis) => dot + n * facet.centre[axis], 0);
    }, 0);
    expect(flux).toBeCloseTo((dimension * measure(mesh)) / describeMesh(mesh).cells, 13);
  });

  it('follows the curved edge of a surface', () => {
    const mesh = mapNodes(boxOf(typeNamed('quad8'), 1), ([x, y]) => [x, y, x * x]);
    expect(facetGeometry(mesh, 0, 0).measure).toBeCloseTo(parabolaLength(1), 12);
    expect(gap(facetGeometry(mesh, 0, 0).centre, [0.5, 0, 0.25])).toBeLessThan(1e-15);
    expect(gap(facetGeometry(mesh, 0, 1).normal, [1 / Math.sqrt(5), 0, 2 / Math.sqrt(5)])).toBeLessThan(1e-15);
    expect(refusal(() => facetGeometry(mesh, 0, 4))).toMatch(/no side 4/);
  });
});

describe('cellMap', () => {
  it.each(cellTypes)('differentiates and inverts $name in space', (type) => {
    const map = cellMap(mapNodes(boxOf(type, 1), ([x, y, z]) => [x + y / 4, y + (x * x) / 3, z + (x * y) / 5 + x]));
    const xi = [0.2, 0.3, 0.1];
    const J = map.setCell(0).at(xi).jacobian.slice();
    const inverse = map.inverse.slice();
    for (let k = 0; k < type.dimension; k++) {
      const [ahead, behind] = [1e-5, -1e-5].map((h) => map.at(xi.with(k, xi[k] + h)).x.slice());
      const column = [J[k], J[3 + k], J[6 + k]];
      expect(
        gap(
          column,
          ahead.map((x, i) => (x - behind[i]) / 2e-5),
        ),
      ).toBeLessThan(1e-9);
      const back = [0, 1, 2].map((row) => column.reduce((sum, x, i) => sum + inverse[3 * row + i] * x, 0));
      expect(gap(back, [0, 0, 0].with(k, 1))).toBeLessThan(1e-14);
    }
  });
});

describe('checkMesh', () => {
  const check = (nodes: number[][], ...cells: number[][]) =>
    refusal(() => {
      checkMesh(createMesh({ nodes, cells, dimension: 2 }));
    });
  const square = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];

  it('accepts mixed orientations, thin, tiny and collapsed cells', () => {
    checkMesh(mixedSolid());
    checkMesh(transform(unitBox('tetrahedron', 2), { scale: [1e-9, 1e-9, 1e-18] }));
    expect(check(square, [0, 1, 2], [0, 3, 2])).toBe('accepted');
    expect(check(square, [0, 1, 2, 2])).toBe('accepted');
  });

  it('names the fault and its place', () => {
    expect(
      check(
        [
          [0, 0],
          [0.1, 0.3],
          [0.2, 0.6],
        ],
        [0, 1, 2],
      ),
    ).toMatch(/^degenerate-cell.*tri3 at \(0\.1, 0\.3\)/);
    expect(check(square.with(2, [0.3, 0.3]), [0, 1, 2, 3])).toMatch(/^tangled-cell/);
    expect(
      check(
        [
          [0, 0],
          [1, 0],
          [0, 1],
          [0.5, 0.4],
          [0.5, 0.5],
          [0, 0.5],
        ],
        [0, 1, 2, 3, 4, 5],
      ),
    ).toMatch(/^tangled-cell/);
    expect(check(square, [0, 1, 2], [1, 0, 3])).toMatch(/^overlapping-cells/);
  });

  it.each(['line', 'triangle', 'tetrahedron'] as const)('finds a node dragged across its neighbours: %s', (shape) => {
    const mesh = mapNodes(unitBox(shape, 2), ([x, y, z]) => [
      [x, y, z].slice(0, referenceShape(shape).dimension).every((c) => c === 0.5) ? 1.3 : x,
    ]);
    expect(
      refusal(() => {
        checkMesh(mesh);
      }),
    ).toMatch(/^overlapping-cells/);
  });
});

describe('describeMesh', () => {
  it('counts and measures', () => {
    expect(describeMesh(mixedSolid())).toMatchObject({
      dimension: 3,
      nodes: 11,
      cells: 3,
      elements: { tri3: 1, quad4: 1, tet4: 1, hex8: 1, prism6: 1 },
      invertedCells: 1,
      measure: expect.closeTo(5 / 3, 14) as number,
      bounds: { min: [0, 0, 0], max: [2, 1, 2] },
      groups: [
        { dimension: 2, tag: 2, name: 'wall', cells: 2, measure: expect.closeTo(1.5, 14) as number },
        { dimension: 3, tag: 1, name: 'wedge', cells: 1, measure: expect.closeTo(0.5, 14) as number },
      ],
    });
  });

  it('rates shapes against the regular ones', () => {
    const regular = createMesh({
      nodes: [
        [1, 1, 1],
        [1, -1, -1],
        [-1, 1, -1],
        [-1, -1, 1],
      ],
      cells: [[0, 1, 2, 3]],
    });
    expect(cellQualities(regular)[0]).toBeCloseTo(1, 14);
    expect(cellQualities(unitBox('triangle', 1))[0]).toBeCloseTo(Math.sqrt(3) / 2, 14);
    expect(cellQualities(transform(unitBox('quadrilateral', 1), { scale: [2, 1] }))[0]).toBeCloseTo(0.8, 14);
  });
});
