import type { Blend, Part } from '@schwarzkit/core';
import { buildModel, discretizeModel, lagrange } from '@schwarzkit/discretization';
import { multiply } from '@schwarzkit/linalg';
import { box, refine, selectFacets, withGroup } from '@schwarzkit/mesh';
import { describe, expect, test } from 'vitest';
import { darcy, diffusion, elasticity, heat, schrodinger } from '../src/index.js';
import {
  datum,
  derivativeDefect,
  iterate,
  modelOf,
  norm,
  places,
  residualOf,
  scattered,
  sum,
  zeroOf,
  type Datum,
} from './models.js';
import { bent, close, order, run } from './support.js';

const { PI, sin, cos, exp } = Math;
const square = (n: number) => bent(box({ min: [0, 0], max: [1, 1], cells: [n, n] }));
const gap = (a: Float64Array, b: Float64Array) => norm(a.map((x, k) => x - b[k]));

describe('one backward Euler step, of a solution that is linear in time, has the order in space', () => {
  const shape: Datum = ([x, y]) => sin(2 * x) * cos(y);
  const u: Datum = (x, at) => (1 + at.t) * shape(x, at);

  test.each([
    { plugin: diffusion, field: 'u', held: 'dirichlet', options: { capacity: 3, diffusivity: 2 }, kappa: 2, drift: 0 },
    {
      plugin: darcy,
      field: 'pressure',
      held: 'pressure',
      options: { storativity: 3, conductivity: 2 },
      kappa: 2,
      drift: 0,
    },
    // Upwinded in every cell: the order holds only if the mass is weighted too.
    {
      plugin: heat,
      field: 'temperature',
      held: 'temperature',
      options: { density: 3, conductivity: 1e-5, velocity: [1, 0] },
      kappa: 1e-5,
      drift: 3,
    },
  ])('$plugin.name', ({ plugin, field, held, options, kappa, drift }) => {
    const source: Datum = (x, at) =>
      3 * shape(x, at) + 5 * kappa * u(x, at) + drift * (1 + at.t) * 2 * cos(2 * x[0]) * cos(x[1]);
    const error = (n: number) => {
      const model = modelOf(plugin, square(n), { ...options, source }, { '*': { [held]: u } }, { steady: false });
      const old = model.interpolate({ [field]: [datum(u)] }, 0);
      return iterate(model, { time: 0.5, old, shift: 2 }).solutions[0].errors([datum(u)]).l2Error;
    };
    expect(order(error, 4)).toBeGreaterThan(2.75);
  });

  test.each([1, 2])('schrodinger, of degree %i', (degree) => {
    // u = (1 + i t) exp(i x) has i u_t + Δu = −(1 + 1 / (1 + i t)) u.
    const parts = [datum(([x], { t }) => cos(x) - t * sin(x)), datum(([x], { t }) => sin(x) + t * cos(x))];
    const wave = { re: parts[0], im: parts[1] };
    const potential = { re: datum((_, { t }) => 1 + 1 / (1 + t * t)), im: datum((_, { t }) => -t / (1 + t * t)) };
    const error = (n: number) => {
      const mesh = box({ min: [0], max: [2], cells: [n] });
      const model = modelOf(schrodinger, mesh, { potential }, { '*': { dirichlet: wave } }, { degree, steady: false });
      expect(model.operatorDependencies).toEqual(['t']);
      const old = model.interpolate({ u: [wave] }, 0);
      return iterate(model, { time: 0.5, old, shift: 2 }).solutions[0].errors([wave]).l2Error;
    };
    expect(order(error, 8)).toBeCloseTo(degree + 1, 1);
  });
});

describe('the terms of a model', () => {
  let calls = 0;
  const options = {
    diffusivity: ([x]: Float64Array) => (calls++, 0.01 + 0.01 * x),
    velocity: [1, 0.5],
    reaction: 2,
    source: (([x], { t }) => x * t * t) as Datum,
    pointSources: [{ at: [0.3, 0.3], rate: 1 }],
  };
  const boundaries = {
    xmin: { dirichlet: (([, y], { t }) => y * t) as Datum },
    xmax: { robin: { coefficient: 2, ambient: ((_, { t }) => exp(t)) as Datum } },
  };
  const model = modelOf(diffusion, square(3), options, boundaries, { steady: false });
  const at = { time: 0.3, state: scattered(model.size, 1), rate: scattered(model.size, 2) };

  test('add up from the stiff ones and the others', () => {
    const [stiff, nonstiff] = (['stiff', 'nonstiff'] as const).map((part) =>
      residualOf(model, { ...at, rate: undefined, part }),
    );
    const parts = residualOf(model, { ...at, part: 'none' }).map((mass, k) => mass + stiff[k] + nonstiff[k]);
    expect(gap(parts, residualOf(model, at))).toBeLessThan(1e-13);
  });

  test.each<Part>(['all', 'stiff', 'nonstiff', 'none'])('have the derivative of the part "%s"', (part) => {
    expect(derivativeDefect(model, { ...at, part }, 7)).toBeLessThan(1e-8);
  });

  test('blend their data', () => {
    const blend: Blend = [
      { time: 0, weight: 0.25 },
      { time: 1, weight: 0.75 },
    ];
    const [early, late] = [0, 1].map((time) => residualOf(model, { ...at, time }));
    expect(
      gap(
        residualOf(model, { ...at, blend }),
        early.map((r, k) => r / 4 + 0.75 * late[k]),
      ),
    ).toBeLessThan(1e-13);
  });

  test('are not integrated again while nothing that they depend on changes', () => {
    residualOf(model, at);
    calls = 0;
    residualOf(model, { ...at, state: scattered(model.size, 5) });
    expect([calls, model.linear, model.operatorDependencies]).toEqual([0, true, []]);
  });

  test('balance the storage with the flows and the sources', () => {
    const plain = modelOf(diffusion, square(3), { ...options, capacity: 3, reaction: 0 }, boundaries, {
      steady: false,
    });
    const { at, solutions } = iterate(plain, { time: 0.5, old: scattered(plain.size, 1), shift: 2 });
    const stored = plain.solutions({ ...at, state: at.rate! })[0].field.statistics().integral as number;
    expect(sum(solutions[0].flows()) + 0.125 + 1).toBeCloseTo(3 * stored, 10);
  });
});

test('a stage has the traits and the frozen model of its own matrix', () => {
  const mesh = square(2);
  const traits = (model: ReturnType<typeof modelOf>, shift: number, part?: Part) =>
    Object.values(model.linearize({ time: 0, state: zeroOf(model), part }, shift).traits);
  const insulated = modelOf(heat, mesh, { conductivity: 2, density: 3 }, {}, { steady: false });
  const carried = modelOf(diffusion, mesh, { velocity: [1, 0], stabilization: 'none' }, {}, { steady: false });
  const solid = modelOf(elasticity, mesh, { lambda: 1, mu: 1 }, { xmin: { displacement: 0 } }, { steady: false });
  expect([insulated.floating, insulated.algebraic, solid.algebraic?.includes(0)]).toEqual([true, undefined, false]);
  expect([
    traits(insulated, 0),
    traits(insulated, 1),
    traits(carried, 1),
    traits(carried, 1, 'stiff'),
    traits(solid, 1),
  ]).toEqual([
    [true, false],
    [true, true],
    [false, false],
    [true, true],
    [true, true],
  ]);
  const at = { time: 0, state: zeroOf(insulated) };
  for (const frozen of [insulated.frozenModel(at, 0, 0, 5), insulated.linearize(at, 5).frozenModel(0, 0)])
    expect([frozen.reaction, frozen.symbol(1).re]).toEqual(close([15, Math.sqrt(2 * 17)]));
});

test('a stage coarsens to the Galerkin product', () => {
  const model = modelOf(
    heat,
    refine(square(2)),
    { conductivity: ((_, { t }) => t) as Datum },
    {},
    { degree: 1, steady: false },
  );
  const fine = model.linearize({ time: 2, state: zeroOf(model) }, 5);
  const { problem, prolongation } = fine.coarsen!();
  const x = scattered(problem.size, 1);
  const energy = (of: typeof fine, v: Float64Array) =>
    multiply(of.assemble().matrix, v).reduce((s, y, k) => s + y * v[k], 0);
  expect(energy(problem, x)).toBeCloseTo(energy(fine, multiply(prolongation, x)), 10);
});

test('the midpoint rule keeps the norm of a wave, and its symbol is that of a stage', () => {
  const mesh = box({ min: [-4], max: [4], cells: [40] });
  const model = modelOf(schrodinger, mesh, { potential: ([x]: Float64Array) => -x * x }, {}, { steady: false });
  const old = model.interpolate(
    { u: [{ re: datum(([x]) => exp(-((x + 1) ** 2))), im: datum(([x]) => x * exp(-x * x)) }] },
    0,
  );
  const state = iterate(model, { old, shift: 20 }).at.state.map((middle, k) => 2 * middle - old[k]);
  const [before, after] = [old, state].map((state) => model.solutions({ time: 0, state })[0].field.statistics().l2Norm);
  expect(gap(old, state)).toBeGreaterThan(0.1);
  expect(after).toBeCloseTo(before, 12);

  // With u = 1 held at one end of a long line, the flux that enters there is the symbol.
  const line = modelOf(
    schrodinger,
    box({ min: [0], max: [6], cells: [60] }),
    { potential: 3 },
    { xmin: { dirichlet: 1 } },
    { degree: 4 },
  );
  const { at, solutions } = iterate(line, { shift: 20 });
  expect(solutions[0].flows().xmin).toEqual(close(Object.values(line.frozenModel(at, 0, 0, 20).symbol(0)), 6));
});

describe('a coupled boundary', () => {
  const mesh = withGroup(square(4), 'sides', { facets: ([x]) => x < 1e-9 || x > 1 - 1e-9 });
  const interfaces = [{ name: 'joint', facets: selectFacets(mesh, 'xmax') }];
  const build = (boundaries: Record<string, unknown>) => buildModel(diffusion, mesh, { boundaries, interfaces });

  test('is taken out of "*" and of a group that has more, and cannot be held', () => {
    const counts = build({ sides: { dirichlet: 0 }, '*': { flux: 1 } }).boundaries.map(
      ({ facets }) => facets.cells.length,
    );
    expect(counts).toEqual([4, 8, 4]);
    expect(build({ xmax: { flux: 1 } }).boundaries[0].facets.cells).toHaveLength(4);
    expect(() => build({ xmax: { dirichlet: 1 } })).toThrow(/^boundaries\.xmax: .*interface "joint"/);
  });

  test('lets the model float', () => {
    const model = discretizeModel(lagrange(mesh), build({ xmin: { flux: 1 } }), { steady: true });
    expect([model.floating, model.free.length]).toEqual([true, model.size]);
  });

  test('has its load counted in the reactions alone', () => {
    const model = discretizeModel(lagrange(mesh), build({ ymin: { dirichlet: 0 } }), { steady: true });
    const load = zeroOf(model).map((_, k) => Number(!model.free.includes(k)));
    expect(model.solutions({ time: 0, state: zeroOf(model), load })[0].flows()).toEqual({
      ymin: expect.closeTo(-5, 12),
      joint: 0,
    });
  });
});

test('sampling selects at a node, and differentiates along a direction', () => {
  const model = modelOf(diffusion, box({ min: [0, 0], max: [2, 1], cells: [1, 1], cell: 'quadrilateral' }), {}, {});
  const state = model.interpolate({ u: [datum(([x, y]) => x * x * y)] }, 0);
  const points = { cells: Int32Array.of(0, 0), reference: Float64Array.of(0.5 + 1e-15, 1, 0, 0.25, 0.3, 0) };
  const values = model.sample(points);
  expect([values.start[1], values.values[0], ...multiply(values, state)]).toEqual([1, 1, ...close([1, 0.075])]);
  expect([...multiply(model.sample(points, Float64Array.of(1, 0, 0, 0, 2, 0)), state)]).toEqual(close([2, 0.5]));
});

test("a model reads another's solved and derived fields as they stand at each call", () => {
  const mesh = square(3);
  const bed = modelOf(darcy, mesh, { conductivity: 2 }, { xmin: { pressure: 0 } });
  let current: { time: number; state: Float64Array } | undefined = undefined;
  const read = (name: string) => bed.fieldCoefficients(name, () => current!);
  const held = { xmin: { dirichlet: 0 } };
  const reading = modelOf(diffusion, mesh, { velocity: read('velocity'), source: read('pressure')![0] }, held);
  expect([reading.linear, reading.operatorDependencies, read('head')]).toEqual([true, ['.velocity'], undefined]);

  current = { time: 0, state: zeroOf(bed) };
  const at = { time: 0, state: scattered(reading.size, 1) };
  for (const c of [1, 30]) {
    const pressure: Datum = ([x, y]) => c * x * y;
    current.state.set(bed.interpolate({ pressure: [datum(pressure)] }, 0));
    const velocity = [1, 0].map((k) => (x: Float64Array) => -2 * c * x[k]);
    const given = modelOf(diffusion, mesh, { velocity, source: pressure }, held);
    expect(gap(residualOf(reading, at), residualOf(given, at))).toBeLessThan(1e-11);
  }
});

describe('a pure Neumann problem', () => {
  const u: Datum = ([x, y]) => exp(x) * cos(PI * y) + x * x - 1 / 3;
  const options = { source: (([x, y]) => (PI * PI - 1) * exp(x) * cos(PI * y) - 2) as Datum };
  const fluxes = (extra: number) => ({
    xmin: { flux: ([, y]: Float64Array) => -cos(PI * y) },
    xmax: { flux: ([, y]: Float64Array) => Math.E * cos(PI * y) + 2 + extra },
  });
  const paths = {
    discretize: (n: number, extra = 0) => run(diffusion, square(n), options, fluxes(extra), 2),
    discretizeModel: (n: number, extra = 0) =>
      iterate(modelOf(diffusion, square(n), options, fluxes(extra))).solutions[0],
  };

  test.each(Object.entries(paths))('has zero mean by %s, and is refused out of balance', (_, solved) => {
    expect(order((n) => solved(n).errors([datum(u)]).l2Error, 4)).toBeGreaterThan(2.8);
    expect(solved(4).field.statistics().integral).toBeCloseTo(0, 13);
    expect(() => solved(4, 0.5)).toThrow(/^boundaries: .*pure Neumann.*sum to 0\.5/);
  });

  test('has the same answer by both', () => {
    expect(gap(paths.discretize(3).coefficients, paths.discretizeModel(3).coefficients)).toBeLessThan(1e-11);
    expect(places(modelOf(diffusion, square(3), options, fluxes(0)))).toHaveLength(48);
  });
});
