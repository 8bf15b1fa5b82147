import { equioscillation } from '@schwarzkit/iteration';
import { add, fromTriplets, product, solve, submatrix, transpose } from '@schwarzkit/linalg';
import { commonRefinement } from '@schwarzkit/mesh';
import { navierStokes } from '@schwarzkit/physics';
import { backwardEuler, bdf2 } from '@schwarzkit/time-integrators';
import { fileURLToPath } from 'node:url';
import { runCaseFile } from 'schwarzkit';
import { describe, expect, test } from 'vitest';
import { exactly } from './support/coupled.ts';
import { layer, ring, solveFlow, turned } from './support/stokes-darcy.ts';

const lid = { velocity: [([x]) => 4 * x * (1 - x), 0] };

/** An enclosed fluid, stirred by its lid. */
const cavity = (conductivity, boundaries = { ymin: { pressure: 0 } }) => ({
  fluid: { mesh: layer(0, 4), options: { viscosity: 1 }, boundaries: { ymax: lid, '*': { velocity: 0 } } },
  bed: { mesh: layer(-1, 4), options: { conductivity }, boundaries },
  friction: conductivity ** -0.5,
});

const gap = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k]))) / Math.max(...b.map(Math.abs));
const probe = ({ velocity }) => velocity.field.at([0.3, 0.2]);

/** The states from one matrix: the two models' own, and ± ∫ p v · n by quadrature on the interface y = 0. */
function monolithic(participants) {
  const models = participants.map(({ model }) => model);
  const surfaces = participants.map(({ ports }) => ports['fluid-bed'].space.surface);
  const { sides, weights } = commonRefinement(surfaces[0], surfaces[1], { degree: 4 });
  const [u, p] = models.map((model, s) => model.sample(surfaces[s].inCells(sides[s])));
  const outward = [...weights].map((weight, q) => [q, 2 * q + 1, -weight]);
  const C = product(transpose(p), product(fromTriplets(outward, { rows: p.rows, columns: u.rows }), u));

  const [n, m] = models.map(({ size }) => size);
  const place = (indices, offset) =>
    fromTriplets(
      [...indices].map((k, i) => [offset + k, i, 1]),
      { rows: n + m, columns: indices.length },
    );
  const block = (rows, matrix, columns) => product(rows, product(matrix, transpose(columns)));
  const joined = block(place([...Array(m).keys()], n), C, place([...Array(n).keys()], 0));
  let matrix = add(transpose(joined), joined, 1, -1);
  const [state, residual] = [new Float64Array(n + m), new Float64Array(n + m)];
  const free = models.flatMap((model, s) => {
    const at = { time: 0, state: state.subarray(s * n, n + s * m) };
    model.hold(0, at.state);
    model.residual(at, residual.subarray(s * n, n + s * m));
    const own = place(model.free, s * n);
    matrix = add(matrix, block(own, model.linearize(at, 0).assemble().matrix, own));
    return [...model.free].map((k) => s * n + k);
  });
  const { solution } = solve(
    submatrix(matrix, Int32Array.from(free)),
    Float64Array.from(free, (k) => -residual[k]),
  );
  free.forEach((k, i) => (state[k] += solution[i]));
  return [state.subarray(0, n), state.subarray(n)];
}

describe('an enclosed fluid over a bed', () => {
  test.each([
    [100, false],
    [1e-3, true],
    [1e-6, false],
  ])('is the monolithic solution at conductivity %d', (conductivity, bedFirst) => {
    const { participants, link, iterations } = solveFlow({ ...cavity(conductivity), bedFirst, tolerance: 1e-10 });
    monolithic(participants).forEach((whole, s) =>
      expect(gap(participants[s].steps[0].state, whole)).toBeLessThan(1e-8),
    );
    expect(link.balance).toBeLessThan(1e-9);
    expect(iterations).toBeLessThanOrEqual(14);
  });

  test.each([1e-2, 4e-10])('does not feel an ambient pressure of 1e9 at conductivity %d', (conductivity) => {
    const raised = solveFlow(cavity(conductivity, { ymin: { pressure: 1e9 } }));
    expect(gap(probe(raised), probe(solveFlow(cavity(conductivity))))).toBeLessThan(1e-5);
  });

  test('has no slip as the limit of a large friction, and its forces balance', () => {
    const [held, rough] = [Infinity, 1e9].map((friction) => solveFlow({ ...cavity(1e-2), friction }));
    expect(held.velocity.field.at([0.3, 0])[0]).toBe(0);
    expect(gap(probe(held), probe(rough))).toBeLessThan(1e-7);
    expect(held.velocity.flows()['fluid-bed'][0]).toBeCloseTo(rough.velocity.flows()['fluid-bed'][0], 1);
  });

  test.each([undefined, { end: 0.01, integrator: backwardEuler() }])('gets one answer from both tunings', (time) => {
    const [ours, theirs] = [undefined, equioscillation()].map((strategy) =>
      solveFlow({ ...cavity(1e-4), strategy, time }),
    );
    expect(gap(probe(ours), probe(theirs))).toBeLessThan(1e-7);
    expect(ours.iterations).toBeLessThanOrEqual(theirs.iterations + 1);
  });

  test('cannot be filled over a sealed bed', () => {
    const sealed = cavity(1e-3, {});
    sealed.fluid.boundaries.ymax = { velocity: [0, ([x]) => x * (x - 1)] };
    expect(() => solveFlow(sealed)).toThrow(/closed all round, but a net volume of 0.1667 enters/);
  });

  test('refuses a negative friction', () => {
    expect(() => solveFlow({ ...cavity(1), friction: -Infinity })).toThrow(/interfaces.0.law.friction/);
  });
});

/**
 * A shear over seepage at the rate w, with a pressure gradient g along the interface: u = (1 + ξ y, 0, −w) and
 * P = P₀ + g x, while p = P + (w − k g) y / K for the normal conductivity K and the mixed one k. The elements hold it.
 */
function shear({ dimension = 2, K = 1, k = 0, cells = [2, 2], cell, inertial = false, growth = () => 1 }) {
  const [w, g, xi, y] = [0.5, 2, 3, dimension - 1];
  const vector = (along, across) => [along, ...(dimension > 2 ? [() => 0] : []), across];
  const timed = (f) => exactly((x, t) => f(x) * growth(t))[0];
  const u = vector(
    (x) => 1 + xi * x[y],
    () => -w,
  );
  const p = timed((x) => w / K + g * x[0] + ((w - k * g) * x[y]) / K);
  const rate = growth(1) - growth(0);
  const force = u.map(
    (part, i) => exactly((x, t) => rate * part(x) + (i ? 0 : g * growth(t) - (inertial ? w * xi : 0)))[0],
  );
  const conductivity = k
    ? [
        [3 * K, k],
        [k, K],
      ]
    : K;
  const velocity = u.map(timed);
  const fluid = {
    ...(inertial && { physics: navierStokes }),
    mesh: layer(0, cells[0], dimension, cell),
    options: { viscosity: 1, force },
    boundaries: { '*': { velocity } },
    initial: inertial || !rate ? undefined : { velocity },
  };
  const bed = {
    mesh: layer(-1, cells[1], dimension, cell),
    options: { conductivity },
    boundaries: { '*': { pressure: p } },
  };
  return { problem: { fluid, bed: { ...bed, initial: rate ? p : undefined }, friction: xi }, velocity, p, K };
}

test.each([
  ['a tensor, on meshes that do not match', { k: 0.8, cells: [3, 4] }],
  ['Navier-Stokes', { inertial: true, K: 1e-2 }],
  ['tetrahedra', { dimension: 3, K: 1e-2 }],
  ['hexahedra that do not match', { dimension: 3, cell: 'hexahedron', cells: [2, 3] }],
  ['a pressure of 1e9', { K: 4e-10 }],
  ['that pressure in time', { K: 4e-10, growth: (t) => 1 + t }],
])('a sheared seepage is exact with %s', (_, settings) => {
  const { problem, velocity, p, K } = shear(settings);
  const time = settings.growth && { end: 0.2, window: 0.1, integrator: bdf2() };
  const flow = solveFlow({ ...problem, time, tolerance: 1e-10 });
  expect(flow.velocity.errors(velocity).l2Error).toBeLessThan(1e-6);
  expect(K * flow.head.errors([p]).l2Error).toBeLessThan(1e-8);
});

test.each([1, Infinity])('radial flow through a curved interface has order 3, at friction %d', (friction) => {
  const r = ([x, y]) => Math.hypot(x, y);
  const u = [0, 1].flatMap((i) => exactly((x) => x[i] / r(x) ** 2));
  const p = exactly((x) => Math.log(3 / r(x)));
  const [coarse, fine] = [4, 8].map((cells) => {
    const { velocity, pressure, head } = solveFlow({
      fluid: {
        mesh: ring(1, cells),
        options: { viscosity: 1 },
        boundaries: { xmin: { velocity: u }, '*': { slip: true } },
      },
      bed: { mesh: ring(2, 1.5 * cells), options: { conductivity: 1 }, boundaries: { xmax: { pressure: p[0] } } },
      friction,
    });
    expect(pressure.flows().xmin).toBeCloseTo(-head.flows().xmax, 8);
    return [velocity.errors(u).l2Error, head.errors(p).l2Error];
  });
  coarse.forEach((error, i) => expect(Math.abs(Math.log2(error / fine[i]) - 3)).toBeLessThan(0.5));
});

test('a slanted channel over a bed of conductivity 1e-14 converges', () => {
  const along = [Math.cos, Math.sin].map((part) => part(0.4));
  const velocity = along.map(
    (part) =>
      ([x, y]) =>
        (y * along[0] - x * along[1]) * part,
  );
  const flow = solveFlow({
    fluid: {
      mesh: turned(layer(0, 4), 0.4),
      options: { viscosity: 1 },
      boundaries: { xmin: { velocity }, ymax: { velocity: 0 } },
    },
    bed: { mesh: turned(layer(-1, 4), 0.4), options: { conductivity: 1e-14 } },
    friction: 1e7,
  });
  expect(flow.iterations).toBeLessThanOrEqual(8);
  expect(flow.link.balance).toBeLessThan(1e-7);
});

test('the example balances its water without slip, alike on one and two workers', async () => {
  const file = fileURLToPath(new URL('../../../examples/filter-block.yaml', import.meta.url));
  const set = [
    'time.end=0.1',
    'domains.filter.physics.storativity=0',
    'interfaces.0.law.friction=.inf',
    'interfaces.0.strategy=equioscillation',
  ];
  const [one, two] = [await runCaseFile(file, { set, workers: 1 }), await runCaseFile(file, { set, workers: 2 })];
  const { inlet, outlet } = one.domains.water.pressure.flows;
  const { drain } = one.domains.filter.pressure.flows;
  expect(drain).toBeLessThan(0);
  expect(Math.abs(inlet + outlet + drain)).toBeLessThan(1e-7 * inlet);
  expect(two.iterations).toBe(one.iterations);
  expect(two.domains.filter.pressure.flows.drain / drain).toBeCloseTo(1, 9);
});
