import { readCase, resultFiles, runCase } from '@schwarzkit/cases';
import { configureTransmission, defineTransmission } from '@schwarzkit/core';
import { aitken, iqnIls, probeAndFactorize, relaxedIteration } from '@schwarzkit/iteration';
import { circleArcs, OversetHelmholtz, OversetQuadrature, OversetTransport } from '@schwarzkit/overset';
import { planePatches, ShallowWater, yinYang } from '@schwarzkit/overset';
import { dirichlet } from '@schwarzkit/transmission-classical';
import { robin, ventcell } from '@schwarzkit/transmission-robin';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { runExample } from './support/example.js';

const errorOf = (set, field, exact) => new OversetQuadrature(set).norms(set.sample(exact).map((u, k) => u - field[k]));

function solved(set, options, load) {
  const problem = new OversetHelmholtz(set, options);
  const result = problem.solve(load);
  problem.dispose();
  return result;
}

describe('the Helmholtz problem', () => {
  // The flux (2 + z) grad x has the divergence −4 x − 3 x z on the unit sphere.
  const onSphere = {
    exact: ([x]) => x + 1,
    options: { diffusivity: ([, , z]) => 2 + z, reaction: ([, y]) => 1 + y * y },
    source: ([x, y, z]) => 4 * x + 3 * x * z + (1 + y * y) * (x + 1),
  };
  const inPlane = { exact: ([x, y]) => Math.sin(2 * x + y), source: ([x, y]) => 5 * Math.sin(2 * x + y) };
  const onCircle = { exact: ([x, y]) => x * y + x, options: { reaction: 1 }, source: ([x, y]) => 5 * x * y + 2 * x };
  const turned = (n) =>
    planePatches([
      { centre: [0, 0], size: [2, 1], cells: [2 * n, n] },
      { centre: [1, 0.3], size: [1.5, 0.8], cells: [2 * n, n], angle: 0.6 },
      { centre: [-0.3, 0], size: [0.4, 0.4], cells: [n, n], angle: 1 },
    ]);

  test.each([
    ['the sphere', (cells) => yinYang({ cells }), onSphere],
    ['turned patches', turned, inPlane],
    ['three arcs', (n) => circleArcs({ cells: [n, 2 * n, 3 * n], overlap: 0.2 }), onCircle],
  ])('is solved to second order on %s, with each condition', (_, gridsWith, { exact, options, source }) => {
    for (const transmission of [dirichlet(), robin(), ventcell()]) {
      const [coarse, fine] = [10, 20].map(gridsWith).map((set) => {
        const { solution } = solved(set, { ...options, transmission }, { source, boundary: exact });
        return errorOf(set, solution, exact).l2;
      });
      expect(Math.log2(coarse / fine)).toBeGreaterThan(1.75);
      expect(fine).toBeLessThan(5e-3);
    }
  });

  const square = (x, y, size = [1, 1]) => ({ centre: [x, y], size, cells: size.map((side) => 8 * side) });
  test.each([
    ['overlap', [square(0.625, 1, [1.25, 2]), square(1.5, 1, [1, 2])], dirichlet()],
    ['only touch, at a cross point', [0.5, 1.5].flatMap((x) => [square(x, 0.5), square(x, 1.5)]), robin()],
  ])('has the undivided solution on matching patches that %s', (_, patches, transmission) => {
    const load = { source: inPlane.source, boundary: inPlane.exact };
    const [whole, parts] = [[square(1, 1, [2, 2])], patches].map(planePatches);
    const [u, v] = [whole, parts].map((set) => solved(set, { transmission, tolerance: 1e-12 }, load).solution);
    for (const k of parts.nodes) {
      expect(v[k]).toBeCloseTo(whole.valueAt(u, parts.position(k, new Float64Array(3)))[0], 9);
    }
  });

  test('has one answer under every interface solver, and tuning pays', () => {
    const set = yinYang({ cells: 8 });
    const solve = (transmission, solver) => solved(set, { ...onSphere.options, transmission, solver }, onSphere);
    const { solution } = solve(robin());
    for (const solver of [relaxedIteration, aitken, iqnIls, probeAndFactorize]) {
      const other = solve(robin(), solver).solution;
      expect(Math.max(...other.map((value, k) => Math.abs(value - solution[k])))).toBeLessThan(1e-6);
    }
    const [classical, tuned] = [dirichlet(), robin()].map((one) => solve(one, relaxedIteration).report.iterations);
    expect(tuned).toBeLessThan(classical / 2);
  });

  test('reads a plugin that has a form and no symbol', () => {
    const form = (u, v) =>
      2 * u.value * v.value + 0.1 * u.tangentialGrad.reduce((s, g, k) => s + g * v.tangentialGrad[k], 0);
    const plugin = defineTransmission({ name: 'own', contract: 1, options: z.object({}), create: () => ({ form }) });
    const [own, builtIn] = [configureTransmission(plugin), ventcell({ p: 2, q: 0.1 })].map(
      (transmission) => solved(yinYang({ cells: 8 }), { reaction: 1, transmission }, onSphere).report,
    );
    expect(own.history[4]).toBeCloseTo(builtIn.history[4], 12);
  });

  test('is refused where it has no unique solution', () => {
    for (const set of [yinYang({ cells: 8, overlap: 0 }), circleArcs({ cells: [8, 8] })]) {
      expect(() => new OversetHelmholtz(set, { reaction: 1, transmission: dirichlet() })).toThrow(/do not overlap/);
      expect(() => new OversetHelmholtz(set, { transmission: robin() })).toThrow(/nothing fixes the level/);
    }
  });
});

describe('transport', () => {
  function carried(set, options, first, steps) {
    const transport = new OversetTransport(set, options);
    let field = set.sample(first);
    for (let n = 0; n < steps; n++) field = transport.advance(field, n / steps, 1 / steps);
    return field;
  }
  // In unit time it turns the sphere by a right angle about the x axis, over both poles.
  const overPoles = ([, y, z], t, out) => out.set([0, -Math.PI * t * z, Math.PI * t * y]);

  test('is of second order over the poles, in a wind that changes', () => {
    const [coarse, fine] = [8, 16].map((cells) => {
      const set = yinYang({ cells });
      const field = carried(set, { velocity: overPoles }, ([x, y]) => Math.exp(x + y), cells / 2);
      return errorOf(set, field, ([x, , z]) => Math.exp(x + z)).l2;
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(1.9);
  });

  test('makes new extrema only if it is not limited', () => {
    const [free, limited] = [false, true].map((limited) =>
      carried(yinYang({ cells: 8 }), { velocity: overPoles, limited }, ([, y]) => Number(y > 0.5), 5),
    );
    expect(Math.min(...free)).toBeLessThan(-0.01);
    expect([Math.min(...limited), Math.max(...limited)]).toEqual([0, 1]);
  });

  test('carries a cubic across turned patches exactly, with what flows in', () => {
    const set = planePatches([0, 0.7].map((angle) => ({ centre: [angle, 0], size: [1, 1], cells: [6, 5], angle })));
    const exact = ([x, y], t) => (x - t) ** 3 + (x - t) * (y + t / 2);
    const field = carried(set, { velocity: (_x, _t, out) => out.set([1, -0.5]), inflow: exact }, (x) => exact(x, 0), 7);
    expect(errorOf(set, field, (x) => exact(x, 1)).max).toBeLessThan(1e-12);
  });
});

// Läuter, Handorf and Dethloff, J. Comput. Phys. 210 (2005): water that turns rigidly about an axis fixed among the
// stars. The bottom takes up the planet's centrifugal force.
test('shallow water follows an unsteady exact flow over orography to second order, and its mass drifts less', () => {
  const [speed, end] = [0.1, 1.5];
  const axis = (t) => [speed * Math.cos(t), -speed * Math.sin(t), speed];
  const height = (t) => (x) => 1 + (x[2] ** 2 - (x[2] + axis(t).reduce((s, c, k) => s + c * x[k], 0)) ** 2) / 2;
  const [coarse, fine] = [8, 16].map((cells) => {
    const set = yinYang({ cells });
    const velocity = ([x, y, z], out) => out.set([-speed * y, speed * (x - z), speed * y]);
    const water = new ShallowWater(set, {
      ...{ gravity: 1, transmission: robin(), initial: { height: height(0), velocity } },
      coriolis: ([, , z]) => 2 * z,
      orography: ([, , z]) => (z * z) / 2,
    });
    let state = water.initial;
    for (let n = 0; n < cells / 2; n++) state = water.advance(state, (2 * end) / cells).state;
    water.dispose();
    const [before, after] = [water.initial, state].map(
      (one) => new OversetQuadrature(set).integral(water.depth(one))[0],
    );
    return { error: errorOf(set, state.height, height(end)).l2, drift: Math.abs(after / before - 1) };
  });
  expect(Math.log2(coarse.error / fine.error)).toBeGreaterThan(1.8);
  expect(fine.drift).toBeLessThan(coarse.drift / 4);
});

describe('a case', () => {
  const sphere = { sphere: { cells: 8 } };
  const water = { mesh: sphere, physics: { type: 'shallow-water', gravity: 1, coriolis: '2 * sin(lat)' }, initial: 1 };
  async function run(globe, rest, options) {
    const { case: given, registry } = await readCase({ domains: { globe }, ...rest });
    return runCase(given, { registry, ...options });
  }

  test('gives the figures of the screened Poisson problem', async () => {
    const physics = { type: 'screened-poisson', reaction: 1, source: '1 + 1.5 * sin(lat)' };
    const probes = { north: [0, 30], south: [0, 0, -1] };
    const { summary } = await run({ mesh: { sphere: { radius: 2, cells: 16 } }, physics, exact: '1 + z / 2', probes });
    const { integral, l2Error, h1Error, probes: found } = summary.domains.globe.u;
    expect(integral / (16 * Math.PI)).toBeCloseTo(1, 3);
    expect(found).toEqual({ north: expect.closeTo(1.5, 2), south: expect.closeTo(0, 2) });
    expect(l2Error).toBeLessThan(h1Error);
    expect(h1Error).toBeLessThan(0.01);
  });

  test.each([
    ['ash-cloud', 'air', 'T/12'],
    ['mountain-flow', 'atmosphere', '10800'],
  ])(
    '%s is the same on one and two workers',
    (example, domain, step) => {
      const small = [`domains.${domain}.mesh.sphere.cells=8`, `time.step=${step}`, `time.end=4*${step}`];
      const flags = small.flatMap((assignment) => ['--set', assignment]);
      const [one, two] = ['1', '2'].map((workers) => runExample(example, ...flags, '--workers', workers));
      expect(one.time.steps).toEqual({ [domain]: 4 });
      expect([two.iterations, two.domains]).toEqual([one.iterations, one.domains]);
    },
    60_000,
  );

  test('that runs dry names the time and the domain, and keeps its output', async () => {
    const initial = { height: 0.01, velocity: [0, 'sin(2 * lat)'] };
    const result = await run({ ...water, initial }, { time: { end: 20, step: 0.5 } }, { onFailure: 'return' });
    expect(result.failure.message).toMatch(/Domain "globe": The flow blew up at t = \d/);
    expect(result.summary.domains.globe.depth.min).toBeGreaterThan(0);
    expect(resultFiles(result).map(({ name }) => name)).toEqual(['globe.vtu', 'history.csv', 'solution.pvd']);
  });

  const time = { end: 3, step: 0.5 };
  test.each([
    [water, { time: { end: 3, step: 1.5 } }, /time.step: .*Coriolis.*largest safe step is 1\./],
    [water, { time: { end: 3, step: 'auto' } }, /time.step: .*does not estimate/],
    [water, { time: { ...time, integrator: 'crank-nicolson' } }, /time.integrator: .*scheme of its own/],
    [{ ...water, physics: { ...water.physics, linear: true, orography: 'x / 9' } }, { time }, /physics.orography/],
    [water, {}, /has no steady state/],
    [{ ...water, initial: 'sin(lat)' }, { time }, /globe.initial.height: The surface is not above the bottom/],
    [{ ...water, initial: { heigth: 1 } }, { time }, /initial.heigth: .*"height"/],
    [{ ...water, probes: { far: [10, 100] } }, { time }, /probes.far/],
    [{ ...water, mesh: { box: { min: 0, max: 1, cells: 4 } } }, { time }, /globe.mesh: .*needs overset grids/],
    [{ ...water, mesh: { ...sphere, refine: 1 } }, { time }, /mesh.refine/],
    [{ mesh: sphere, physics: { type: 'screened-poisson', reaction: 't' } }, {}, /physics.reaction: .*depend on t/],
  ])('is refused by key: %#', async (globe, rest, message) => {
    await expect(run(globe, rest)).rejects.toThrow(message);
  });
});
