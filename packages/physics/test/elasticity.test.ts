import type { Mesh, Shape } from '@schwarzkit/core';
import { buildModel, discretize, lagrange } from '@schwarzkit/discretization';
import { box, createMesh, mapNodes, withGroup } from '@schwarzkit/mesh';
import { describe, expect, test } from 'vitest';
import { elasticity } from '../src/index.js';
import { bent, close, exact, order, pose, run, type Formula } from './support.js';

const [E, nu] = [200, 0.3];
const steel = { youngsModulus: E, poissonRatio: nu };
const square = (n = 3, cell: Shape = 'triangle') => box({ min: [0, 0], max: [1, 1], cells: [n, n], cell });
const bar = (cell?: Shape) => box({ min: [0, 0, 0], max: [2, 1, 1], cells: [2, 2, 2], cell });
const rollers = { xmin: { displacement: { x: 0 } }, ymin: { displacement: { y: 0 } } };

describe('exact solutions', () => {
  test.each<Shape>(['tetrahedron', 'hexahedron', 'prism'])('a bar of the %s in tension', (cell) => {
    const boundaries = { ...rollers, zmin: { displacement: [null, null, 0] }, xmax: { traction: [5, 0, 0] } };
    const solution = run(elasticity, bar(cell), steel, boundaries);
    const [stress, vonMises] = solution.derived;
    expect(solution.field.at([2, 1, 1])).toEqual(close([10 / E, (-5 * nu) / E, (-5 * nu) / E], 12));
    expect(stress.at([1, 0.3, 0.6])).toEqual(close([5, 0, 0, 0, 0, 0, 0, 0, 0]));
    expect(vonMises.at([1, 0.3, 0.6])).toBeCloseTo(5, 9);
    expect(solution.flows()).toMatchObject({ xmin: close([-5, 0, 0]), xmax: close([5, 0, 0]), ymin: close([0, 0, 0]) });
  });

  const lame = { lambda: (E * nu) / ((1 + nu) * (1 - 2 * nu)), mu: E / (2 * (1 + nu)) };
  test.each([steel, lame])('plane stress and plane strain with %j', (material) => {
    const pulled = (plane?: string) =>
      run(elasticity, bent(square()), { ...material, plane }, { ...rollers, xmax: { pressure: -1 } });
    const [thin, long] = [pulled('stress'), pulled()];
    expect(thin.field.at([1, 1])).toEqual(close([1 / E, -nu / E], 12));
    expect(thin.derived[0].at([0.5, 0.5])).toEqual(close([1, 0, 0, 0, 0, 0, 0, 0, 0]));
    expect(long.field.at([1, 1])).toEqual(close([(1 - nu * nu) / E, (-nu * (1 + nu)) / E], 12));
    expect(long.derived[0].at([0.5, 0.5])).toEqual(close([1, 0, 0, 0, 0, 0, 0, 0, nu]));
    expect(long.derived[1].at([0.5, 0.5])).toBeCloseTo(Math.sqrt(1 - nu + nu * nu), 9);
  });

  test('a column of two materials sinks under its weight, which its base carries', () => {
    const mesh = withGroup(square(2), 'soft', { cells: (x) => x[1] > 0.5 });
    const options = { youngsModulus: { regions: { soft: 1, '*': 3 } }, poissonRatio: 0, force: [0, -8] };
    const solution = run(elasticity, mesh, options, { ymin: { displacement: 0 } }, 2);
    expect(solution.field.at([0.3, 1])).toEqual(close([0, -2]));
    expect(solution.flows()).toEqual({ ymin: close([0, 8]) });
  });

  test("a thick pipe under pressure has Lamé's displacement", () => {
    const quarter = box({ min: [1, 0], max: [2, Math.PI / 2], cells: [6, 32], cell: 'quadrilateral' });
    const pipe = mapNodes(quarter, ([r, angle]) => [r * Math.cos(angle), r * Math.sin(angle)]);
    const boundaries = { xmin: { pressure: 3 }, ymin: { displacement: { y: 0 } }, ymax: { displacement: { x: 0 } } };
    const solution = run(elasticity, pipe, steel, boundaries, 2);
    const [radial] = solution.field.at([1, 0]) as number[];
    expect(radial / (((1 + nu) / E) * (1 - 2 * nu + 4))).toBeCloseTo(1, 2);
    expect(solution.flows()).toEqual({ xmin: close([3, 3]), ymin: close([0, -3]), ymax: close([-3, 0]) });
  });

  test.each([1, 2])('degree %i has its order', (degree) => {
    const u: Formula[] = [([x, y]) => Math.sin(x + 2 * y), () => 0];
    const force: Formula[] = [(x) => 8 * u[0](x), (x) => 6 * u[0](x)];
    const error = (n: number) =>
      run(elasticity, bent(square(n)), { lambda: 2, mu: 1, force }, { '*': { displacement: u } }, degree).errors(
        u.map(exact),
      ).l2Error;
    expect(order(error, 8)).toBeGreaterThan(degree + 0.85);
  });
});

describe('rigid motions', () => {
  const nodes = [0, 1, 2].flatMap((x) => [0, 1].map((y) => [x, y]));
  const hinged = createMesh({
    nodes,
    cells: [
      [0, 3, 1],
      [3, 4, 5],
      [0, 2, 3],
    ],
    groups: { left: { facets: [[0, 1]] }, right: { facets: [[4, 5]] } },
  });
  const strip = box({ min: [0, 0], max: [1, 1], cells: [3, 3], periodic: [true, false] });

  test.each<[RegExp, Mesh, Record<string, unknown>]>([
    [/The body is free to slide along x/, square(), { xmax: { pressure: 1 } }],
    [/slide along z/, bar(), rollers],
    [/turn in its plane/, square(), { xmin: { displacement: { y: 0 } }, ymin: { displacement: { x: 0 } } }],
    [/an axis along z/, bar(), { xmin: { displacement: { y: 0, z: 0 } }, ymin: { displacement: { x: 0 } } }],
    [/piece of the mesh at \(2, 0\), which shares no facet.*turn/, hinged, { left: { displacement: 0 } }],
    [/slide along x/, strip, { ymin: { displacement: { y: 0 } } }],
  ])('refuses with %s', (message, mesh, boundaries) => {
    expect(() => pose(elasticity, mesh, steel, boundaries)).toThrow(message);
  });

  test('a hinge and a roller hold a piece, and a clamp holds a very slender one far from the origin', () => {
    const boundaries = { left: { displacement: 0 }, right: { displacement: { x: 0 } } };
    expect(pose(elasticity, hinged, steel, boundaries).traits.definite).toBe(true);
    const wire = box({ min: [1e5, 0, 0], max: [1.1e5, 1, 1], cells: [4, 1, 1] });
    expect(pose(elasticity, wire, steel, { xmin: { displacement: 0 } }).traits.definite).toBe(true);
  });

  test('a body may float if asked, and is then not definite', () => {
    const model = buildModel(elasticity, square(), { options: steel });
    expect(discretize(lagrange(square()), model, { floating: true }).traits.definite).toBe(false);
  });
});

test.each<[object, object, RegExp]>([
  [{ youngsModulus: 1 }, {}, /^physics\.poissonRatio: This key is required/],
  [{ ...steel, mu: 1 }, {}, /^physics\.mu: The material is given twice/],
  [{ ...steel, poissonRatio: 0.5 }, {}, /^physics\.poissonRatio: .*below 0\.5.*0\.499/],
  [{ ...steel, youngsModulus: 0 }, {}, /^physics\.youngsModulus: .*positive/],
  [{ lambda: -1, mu: 1 }, {}, /^physics\.lambda: .*bulk modulus/],
  [steel, { displacement: 1 }, /^boundaries\.xmax\.displacement: .*2 entries/],
  [steel, { displacement: { z: 0 } }, /no z component/],
  [steel, { displacement: [0, 0], pressure: 1 }, /^boundaries\.xmax\.pressure: .*no effect/],
])('refuses %j with %j', (options, xmax, message) => {
  expect(() => pose(elasticity, square(), options, { xmin: { displacement: 0 }, xmax })).toThrow(message);
});

test('refuses a curve, and a plane state in a solid', () => {
  expect(() => pose(elasticity, box({ min: [0], max: [1], cells: [2] }), steel, {})).toThrow(/this is a curve/);
  expect(() => pose(elasticity, bar(), { ...steel, plane: 'stress' }, {})).toThrow(/^physics\.plane/);
});
