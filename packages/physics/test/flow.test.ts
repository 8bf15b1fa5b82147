import type { Mesh, Shape } from '@schwarzkit/core';
import { buildModel, lagrangePlugin } from '@schwarzkit/discretization';
import { multiply, toDense } from '@schwarzkit/linalg';
import { box, mapNodes, selectFacets } from '@schwarzkit/mesh';
import { describe, expect, test } from 'vitest';
import { navierStokes, stokes } from '../src/index.js';
import { datum, derivativeDefect, iterate, modelOf, scattered, sum, zeroOf, type Datum } from './models.js';
import { bent, close, run } from './support.js';

const { PI, sin, cos, exp } = Math;
const square = (n: number, cell?: Shape) => box({ min: [0, 0], max: [1, 1], cells: [n, n], cell });
const cube = (n: number, cell?: Shape) => box({ min: [0, 0, 0], max: [1, 1, 1], cells: [n, n, n], cell });

/** The orders of the velocity and the pressure in L2. */
function orders(errors: (n: number) => number[], n: number) {
  const [coarse, fine] = [errors(n), errors(2 * n)];
  return coarse.map((error, k) => Math.log2(error / fine[k]));
}

describe('Taylor-Hood elements', () => {
  test.each<[Shape, number, number]>([
    ['triangle', 2, 4],
    ['quadrilateral', 2, 4],
    ['triangle', 3, 3],
    ['tetrahedron', 2, 2],
    ['hexahedron', 2, 2],
  ])('have their orders for Stokes on the %s of degree %i', (cell, degree, n) => {
    const solid = cell.endsWith('hedron');
    const velocity: Datum[] = solid
      ? [([, y, z]) => sin(y + z), ([x, , z]) => cos(x - z), ([x, y]) => sin(x - y)]
      : [([x, y]) => sin(x) * cos(y), ([x, y]) => -cos(x) * sin(y)];
    const pressure: Datum = ([x]) => cos(PI * x);
    const force = velocity.map(
      (u, c): Datum =>
        (x, at) =>
          2 * 3 * u(x, at) - (c === 0 ? PI * sin(PI * x[0]) : 0),
    );
    const [ofVelocity, ofPressure] = orders((n) => {
      const mesh = solid ? cube(n, cell) : bent(square(n, cell));
      const [u, p] = iterate(
        modelOf(stokes, mesh, { viscosity: 3, force }, { '*': { velocity } }, { degree }),
      ).solutions;
      return [u.errors(velocity.map(datum)).l2Error, p.errors([datum(pressure)]).l2Error];
    }, n);
    expect(ofVelocity).toBeGreaterThan(degree + 0.7);
    expect(ofPressure).toBeGreaterThan(degree - 0.3);
  });

  test.each(['none', 'auto'])("have their orders for Kovasznay's flow, with the stabilization %s", (stabilization) => {
    const l = 20 - Math.sqrt(400 + 4 * PI * PI);
    const velocity: Datum[] = [
      ([x, y]) => 1 - exp(l * x) * cos(2 * PI * y),
      ([x, y]) => (l / (2 * PI)) * exp(l * x) * sin(2 * PI * y),
    ];
    const pressure: Datum = ([x]) => -exp(2 * l * x) + (exp(2 * l) - 1) / (2 * l);
    const [ofVelocity, ofPressure] = orders((n) => {
      const model = modelOf(
        navierStokes,
        square(n),
        { viscosity: 2 / 40, density: 2, stabilization },
        { '*': { velocity } },
      );
      const [u, p] = iterate(model, {
        old: model.interpolate({ velocity: velocity.map(datum) }, 0),
        tolerance: 1e-6,
      }).solutions;
      return [u.errors(velocity.map(datum)).l2Error, p.errors([datum(pressure)]).l2Error];
    }, 4);
    expect(ofVelocity).toBeGreaterThan(2.7);
    expect(ofPressure).toBeGreaterThan(1.7);
  });

  test('are the default for flow, which refuses degree 1', () => {
    const mesh = square(2);
    const model = buildModel(stokes, mesh, { options: { viscosity: 1 }, boundaries: { xmin: { velocity: 0 } } });
    const made = (options: object) => lagrangePlugin.create(options).discretizeModel!(mesh, model, { steady: true });
    expect([made({}).size, made({}).algebraic?.indexOf(1), made({}).algebraic?.lastIndexOf(0)]).toEqual([59, 50, 49]);
    expect(() => made({ degree: 1 })).toThrow(/^discretization: .*degree 2 or more/);
  });
});

test("plain Newton gives the cavity's extrema at Re = 100, quadratically", () => {
  const boundaries = {
    xmin: { velocity: 0 },
    xmax: { velocity: 0 },
    ymin: { velocity: 0 },
    ymax: { velocity: [1, 0] },
  };
  const mesh = mapNodes(square(12), (x) => [0, 1].map((k) => (1 - cos(PI * x[k])) / 2));
  const { history, solutions } = iterate(modelOf(navierStokes, mesh, { viscosity: 0.01 }, boundaries));
  const along = (c: number) =>
    Array.from({ length: 201 }, (_, k) => (solutions[0].field.at(c ? [k / 200, 0.5] : [0.5, k / 200]) as number[])[c]);
  const extrema = [Math.min(...along(0)) / -0.21404, Math.max(...along(1)) / 0.17957, Math.min(...along(1)) / -0.2538];
  expect(extrema).toEqual(close([1, 1, 1], 1.5));
  const [a, b, c] = history.filter((r) => r > 1e-13).slice(-3);
  expect(Math.log(c / b) / Math.log(b / a)).toBeGreaterThan(1.7);
  expect(solutions[1].field.statistics().integral).toBeCloseTo(0, 13);
});

test('a closed cavity refuses a net inflow, unless an interface lets it out', () => {
  const mesh = square(3);
  const inlet = (speed: unknown) => ({ xmin: { velocity: [speed, 0] }, '*': { slip: true } });
  expect(() => modelOf(stokes, mesh, { viscosity: 1 }, inlet(2))).toThrow(/^boundaries: .*net volume of 2,/);
  const later = modelOf(stokes, mesh, { viscosity: 1 }, inlet(((_, { t }) => t) as Datum), { steady: false });
  expect(() => later.hold(3, zeroOf(later))).toThrow(/net volume of 3 at t = 3/);
  const open = modelOf(stokes, mesh, { viscosity: 1 }, inlet(2), {
    interfaces: [{ name: 'bed', facets: selectFacets(mesh, 'xmax') }],
  });
  expect(iterate(open).solutions[1].flows()).toEqual({
    xmin: expect.closeTo(2, 11),
    '*': expect.closeTo(0, 11),
    bed: expect.closeTo(-2, 11),
  });
});

describe('half of a Poiseuille channel, turned by half a radian', () => {
  const [c, s] = [cos(0.5), sin(0.5)];
  const turned = (a: number, b: number) => [c * a - s * b, s * a + c * b];
  const mesh = mapNodes(bent(square(3)), ([x, y]) => turned(x, y));
  const across = ([x, y]: ArrayLike<number> & Iterable<number>) => c * y - s * x;
  const velocity = [0, 1].map(
    (k): Datum =>
      (x) =>
        turned(1 - across(x) ** 2, 0)[k],
  );
  // The pressure is 4 (1 − x) in the channel's own axes.
  const traction = [0, 1].map(
    (k): Datum =>
      (x) =>
        turned(0, -4 * across(x))[k],
  );
  const boundaries = { ymax: { velocity: 0 }, xmin: { velocity }, ymin: { slip: true }, xmax: { traction } };
  const model = modelOf(stokes, mesh, { viscosity: 2 }, boundaries);
  const { at, solutions } = iterate(model);

  test('is exact, in its fields, forces and volume flows', () => {
    expect(solutions[0].errors(velocity.map(datum)).h1Error).toBeLessThan(1e-10);
    expect(solutions[1].field.at(turned(0.25, 0.5))).toBeCloseTo(3, 10);
    expect(solutions[0].flows()).toEqual({
      ymax: close(turned(-4, -2)),
      xmin: close(turned(4, 2)),
      ymin: close(turned(0, 2)),
      xmax: close(turned(0, -2)),
    });
    expect(Object.values(solutions[1].flows())).toEqual(close([0, 2 / 3, 0, -2 / 3]));
    expect(solutions[0].picture().data.map(({ name }) => name)).toEqual(['velocity', 'pressure']);
  });

  test('is the same by the steady path, by interpolation and as coefficients', () => {
    const steady = run(stokes, mesh, { viscosity: 2 }, boundaries, 2);
    expect(steady.flows().ymin).toEqual(close(turned(0, 2)));
    expect(steady.derived[0].at(turned(0.25, 0.5))).toBeCloseTo(3, 10);
    const state = model.interpolate(
      { velocity: velocity.map(datum), pressure: [datum(([x, y]) => 4 * (1 - c * x - s * y))] },
      0,
    );
    expect([...state]).toEqual(close([...at.state]));
    const reference = new Float64Array(3);
    expect([...multiply(model.sample({ cells: Int32Array.of(2), reference }), state)]).toEqual(close(turned(1, 0)));
    const point = { cell: 2, reference } as Parameters<ReturnType<typeof datum>['value']>[0];
    expect(model.fieldCoefficients('velocity', () => at)!.map((u) => u.value(point))).toEqual(close(turned(1, 0)));
  });

  test('assembles by parts, and its trace matrices measure the true velocity', () => {
    const problem = model.linearize(at, 1);
    const whole = toDense(problem.assemble().matrix);
    for (const parity of [0, 1]) {
      const { unknowns, matrix } = problem.assemble(Int32Array.from({ length: 9 }, (_, k) => 2 * k + parity));
      toDense(matrix).forEach((row, i) => row.forEach((entry, j) => (whole[unknowns[i]][unknowns[j]] -= entry)));
    }
    expect(Math.max(...whole.flat().map(Math.abs))).toBeLessThan(1e-13);
    const u = Float64Array.from(model.free, (k) => at.state[k]);
    const mass = problem.assembleTrace(
      selectFacets(mesh, 'xmax'),
      () => (a, b) => a.value * b.value,
      model.free.map((_, k) => k),
    );
    expect(multiply(mass, u).reduce((total, y, k) => total + y * u[k], 0)).toBeCloseTo(8 / 15, 10);
  });
});

test.each<[string, Mesh]>([
  ['triangles', square(5)],
  ['tetrahedra', cube(2)],
  ['hexahedra', cube(2, 'hexahedron')],
])('curved walls of %s that slip let nothing through', (_, straight) => {
  const mesh = mapNodes(straight, ([x, y, z]) =>
    [x, y * (1 - 0.2 * x * x) + 0.1 * x ** 3, z].slice(0, straight.dimension),
  );
  const inflow = [1, 0, 0].slice(0, mesh.dimension);
  const boundaries = {
    xmin: {
      velocity: inflow.map(
        (u) =>
          ([, y]: Float64Array) =>
            u * y * (1 - y),
      ),
    },
    xmax: {},
    '*': { slip: true },
  };
  const [velocity, pressure] = iterate(modelOf(stokes, mesh, { viscosity: 1 }, boundaries)).solutions;
  expect(Object.values(pressure.flows())).toEqual(close([1 / 6, -1 / 6, 0], 11));
  expect([0, 1].map((c) => sum(velocity.flows(), c))).toEqual(close([0, 0]));
});

test('the forces on a fluid that starts to move are its gain in momentum', () => {
  const boundaries = { ymin: { velocity: 0 }, ymax: { traction: [((_, { t }) => t) as Datum, 0] } };
  const model = modelOf(stokes, square(3), { viscosity: 1, density: 3, force: [0, -2] }, boundaries, { steady: false });
  const { at, solutions } = iterate(model, { time: 0.5, shift: 2 });
  const gain = model.solutions({ ...at, state: at.rate! })[0].field.statistics().integral as number[];
  expect([sum(solutions[0].flows(), 0), sum(solutions[0].flows(), 1) - 2]).toEqual(close(gain.map((a) => 3 * a)));
});

test.each(['none', 'auto'])(
  "Newton's matrix is the derivative beside a slanted wall, with the stabilization %s",
  (stabilization) => {
    const mesh = mapNodes(square(2), ([x, y]) => [x, y + 0.3 * x]);
    const model = modelOf(
      navierStokes,
      mesh,
      { viscosity: 1e-3, stabilization },
      { ymin: { slip: true } },
      { steady: false },
    );
    const at = { time: 0, state: scattered(model.size, 1), rate: scattered(model.size, 2) };
    expect(derivativeDefect(model, at, 5)).toBeLessThan(1e-6);
  },
);

test.each([0, 200])('the symbol takes a wave of normal velocity to its stress, with the shift %i', (shift) => {
  const k = 2 * PI;
  const mesh = box({ min: [0, 0], max: [0.25, 1.5], cells: [3, 12], cell: 'quadrilateral', grading: [1, 10] });
  const boundaries = {
    ymin: { velocity: [0, ([x]: Float64Array) => cos(k * x)] },
    xmin: { slip: true },
    xmax: { slip: true },
  };
  const wide = mapNodes(mesh, ([x, y]) => [2 * x, y]);
  const model = modelOf(stokes, wide, { viscosity: 1.5, density: 2 }, boundaries, { degree: 4 });
  const { at, solutions } = iterate(model, { shift });
  expect((solutions[1].field.at([0, 0]) as number) / model.frozenModel(at, 0, 0, shift).symbol(k).re).toBeCloseTo(1, 2);
});
