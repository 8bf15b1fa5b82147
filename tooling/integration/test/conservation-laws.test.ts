import { configureTransmission, defineTransmission, optionsFor } from '@schwarzkit/core';
import { coupleDomains, Coupling, cutDomain, march } from '@schwarzkit/coupling';
import { conservativeVolumesPlugin, volumeGeometry } from '@schwarzkit/discretization';
import { box, mapNodes, withGroup } from '@schwarzkit/mesh';
import { conservationLaw, continuity, diffusion } from '@schwarzkit/physics';
import { backwardEuler, forwardEuler, imex, sspRungeKutta } from '@schwarzkit/time-integrators';
import { dirichlet } from '@schwarzkit/transmission-classical';
import { robin, ventcell } from '@schwarzkit/transmission-robin';
import { fileURLToPath } from 'node:url';
import { runCaseFile } from 'schwarzkit';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { elements } from './support/coupled.js';

const FLUXES = ['godunov', 'central-upwind', 'upstream', 'van-leer'];
const volumes = (options) => conservativeVolumesPlugin.create(optionsFor(conservativeVolumesPlugin, options));
const ofState = (f) => (_, at) => f(at.state[0]);
const fraction = (u, ratio = 1) => u ** 2 / (u ** 2 + ratio * (1 - u) ** 2);
/** Buckley-Leverett's flux under gravity: neither convex nor monotone. */
const sinking = (u) => fraction(u) * (1 - 5 * (1 - u) ** 2);
const noise = (x) => (Math.sin(431 * x[0] + 917 * x[1] + 353 * x[2]) + 1) / 2;
const CONTACT = { law: { plugin: continuity }, transmission: robin() };
const line = (min, max, cells) => box({ min: [min], max: [max], cells });
const largestGap = (a, b) => a.reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
const massOf = ({ model }, state) => state.reduce((sum, u, cell) => sum + u * model.scheme.sampler.masses[cell], 0);

/** A unit square or cube with bent grid lines. */
function bent(cell, cells, periodic) {
  const dimension = ['triangle', 'quadrilateral'].includes(cell) ? 2 : 3;
  const [min, max, flags] = [0, 1, periodic].map((value) => new Array(dimension).fill(value));
  return mapNodes(box({ min, max, cells, cell, periodic: periodic && flags }), ([x, y, z]) => {
    const bump = 0.05 * Math.sin(2 * Math.PI * x) * Math.sin(2 * Math.PI * y);
    return [x + bump, y + bump, z];
  });
}

function run(domains, interfaces, times, onStep) {
  const defaults = { physics: conservationLaw, integrator: sspRungeKutta({ order: 2 }), runEnd: times.end };
  const settings = Object.entries(domains).map(([name, { cut, ...domain }]) => {
    const whole = { ...defaults, ...domain };
    return [name, cut ? cutDomain(whole, { seam: CONTACT, coupling: { tolerance: 1e-13 }, ...cut }) : whole];
  });
  const joined = interfaces.map((given) => ({ ...CONTACT, ...given }));
  const { participants, links } = coupleDomains(Object.fromEntries(settings), joined);
  const coupling = new Coupling(participants, links, { tolerance: 1e-14 });
  const onWindow = () => participants[0].steps.forEach((_, n) => onStep?.(participants.map(({ steps }) => steps[n])));
  const reached = march(coupling, { step: 'auto', ...times, onWindow });
  return { participants, reached, coupling, states: participants.map(({ current }) => current.state) };
}

describe('one domain', () => {
  const meshes = [
    box({ min: [0], max: [1], cells: 30, grading: 3, periodic: [true] }),
    bent('triangle', 6, true),
    bent('quadrilateral', 6, true),
    bent('tetrahedron', 3, true),
  ];
  test.each(FLUXES)('%s keeps the mass and the bounds of rough data, at the largest safe step', (flux) => {
    for (const mesh of meshes) {
      const options = {
        flux: [sinking, fraction, (u) => -u * u].slice(0, mesh.dimension).map(ofState),
        diffusivity: ofState((u) => 0.02 * Math.max(0, u - 0.4)),
        capacity: (x) => 1 + noise(x),
      };
      const domain = { mesh, options, initial: noise, discretization: volumes({ flux, resolution: 128 }) };
      const [{ scheme, first, model }] = coupleDomains({
        a: { ...domain, physics: conservationLaw, integrator: forwardEuler() },
      }).participants;
      const { step } = scheme.limit;
      let before = first.state;
      run(
        { a: { ...domain, step, integrator: forwardEuler() } },
        [],
        { end: 20 * step, window: step },
        ([{ state }]) => {
          expect(Math.min(...state)).toBeGreaterThanOrEqual(Math.min(...before) - 1e-14);
          expect(Math.max(...state)).toBeLessThanOrEqual(Math.max(...before) + 1e-14);
          before = state;
        },
      );
      expect(largestGap(before, first.state)).toBeGreaterThan(0.01);
      expect(massOf({ model }, before)).toBeCloseTo(massOf({ model }, first.state), 13);
    }
  });

  function orderOf(domainOn, exact, end, sizes) {
    const [coarse, fine] = sizes.map((cells) => {
      const domain = domainOn(cells);
      const [state] = run({ a: { ...domain, initial: (x) => exact(x, 0) } }, [], { end, window: end }).states;
      const { centroids, measures } = volumeGeometry(domain.mesh);
      return state.reduce((sum, u, k) => sum + measures[k] * Math.abs(u - exact(centroids.subarray(3 * k), end)), 0);
    });
    return Math.log2(coarse / fine);
  }

  test.each([
    ['godunov', 0.8],
    ['upstream', 1.6],
    ['van-leer', 1.6],
  ])('%s carries a smooth wave over bent triangles with an order above %f', (flux, order) => {
    const options = { flux: [ofState((u) => u), ofState((u) => u / 2)] };
    const domainOn = (cells) => ({ mesh: bent('triangle', cells, true), options, discretization: volumes({ flux }) });
    const wave = ([x, y], t) => Math.sin(2 * Math.PI * (x + y - 1.5 * t));
    expect(orderOf(domainOn, wave, 0.2, flux === 'upstream' ? [32, 64] : [16, 32])).toBeGreaterThan(order);
  });

  test("degenerate diffusion on bent triangles converges to Barenblatt's solution", () => {
    const spreading = ([x, y], t) =>
      Math.max(0, 0.025 - ((x - 0.5) ** 2 + (y - 0.5) ** 2) / (16 * Math.sqrt(t + 0.05))) / Math.sqrt(t + 0.05);
    const domainOn = (cells) => ({ mesh: bent('triangle', cells), options: { diffusivity: ofState((u) => 2 * u) } });
    expect(orderOf(domainOn, spreading, 0.05, [12, 24])).toBeGreaterThan(1);
  });

  test.each(['triangle', 'tetrahedron'])('a linear field is steady under diffusion on a bent %s mesh', (cell) => {
    const linear = (x) => 1 + x[0] - 2 * x[1] + x[2];
    const domain = {
      mesh: bent(cell, 3),
      options: { diffusivity: 2 },
      initial: linear,
      boundaries: { '*': { dirichlet: linear } },
    };
    const { participants, states } = run({ a: domain }, [], { end: 0.002 });
    expect(largestGap(states[0], participants[0].first.state)).toBeLessThan(1e-12);
  });

  test.each(FLUXES)('%s opens the fan of a flux with two inflections, as the convex hull does', (flux) => {
    // The lower hull is flat between ±√2.5, so a shock stands between two fans.
    const f = (u) => ((u * u - 1) * (u * u - 4)) / 4;
    const domain = {
      mesh: line(-1, 1, 200),
      options: { flux: ofState(f) },
      initial: ([x]) => 2 * Math.sign(x),
      boundaries: { '*': { outflow: true } },
    };
    const [state] = run(
      { a: { ...domain, discretization: volumes({ flux, entropy: FLUXES.indexOf(flux) > 1 }) } },
      [],
      { end: 0.2, window: 0.2 },
    ).states;
    // The fan has f′(u) = x / t, which these states meet in the cells at x = 0.045 and 0.305.
    expect(largestGap([state[104], state[130], state[95]], [1.6243, 1.8263, -1.6243])).toBeLessThan(0.03);
  });

  test.each([sspRungeKutta(), backwardEuler()])(
    'under $name the flows, the source and the storage balance',
    (integrator) => {
      const domain = {
        ...{ mesh: line(0, 1, 20), integrator, step: 0.004 },
        options: { flux: ofState((u) => (u * u) / 2), diffusivity: 0.01, source: 0.5, capacity: 2 },
        boundaries: { xmin: { dirichlet: (_, { t }) => 1 + Math.sin(9 * t) }, xmax: { flux: ofState((u) => -u) } },
      };
      let entered = 0;
      const { participants, states } = run({ a: domain }, [], { end: 0.4, window: 0.1 }, ([{ flows }]) => {
        entered += 0.004 * (flows.xmin + flows.xmax + 0.5);
      });
      expect(massOf(participants[0], states[0])).toBeCloseTo(entered, 13);
    },
  );

  test('a step that is chosen follows a solution that outgrows its data', () => {
    const domain = {
      mesh: line(0, 1, 21),
      options: { diffusivity: ofState((u) => u), source: 4 },
      boundaries: { '*': { dirichlet: 0 } },
    };
    const { states } = run({ a: domain }, [], { end: 1.5, window: 0.5 });
    // The steady state has u² = 4 x (1 − x).
    expect(states[0][10]).toBeCloseTo(1, 2);
  });
});

describe('across interfaces', () => {
  const flood = {
    mesh: bent('triangle', 6),
    options: { flux: [fraction, sinking].map(ofState), diffusivity: ofState((u) => 0.05 * u * (1 - u)) },
    initial: noise,
    boundaries: { xmin: { dirichlet: 1 }, '*': { outflow: true } },
  };
  const times = { end: 0.016, window: 0.008 };
  const quadrants = (mesh) => {
    const { centroids, measures } = volumeGeometry(mesh);
    return Int32Array.from(
      measures,
      (_, k) => Number(centroids[3 * k] > 0.45) + 2 * Number(centroids[3 * k + 1] > 0.6),
    );
  };
  const own = defineTransmission({
    ...{ name: 'own', contract: 1, options: z.object({}) },
    create: (_, side) => ({ form: (u, v) => (2 * side.own.diffusion * u.value * v.value) / side.meshSize }),
  });

  test.each([
    ...FLUXES.map((flux) => [flux, 'robin', robin()]),
    ['upstream', 'dirichlet', dirichlet()],
    ['godunov', "a researcher's form", configureTransmission(own, {})],
  ])('%s, cut and joined by %s, equals the undivided run', (flux, _, transmission) => {
    const domain = { ...flood, step: 0.001, discretization: volumes({ flux }) };
    const cut = { partOf: quadrants(flood.mesh), seam: { ...CONTACT, transmission } };
    const [whole, parts] = [domain, { ...domain, cut }].map((a) => run({ a }, [], times));
    expect(largestGap(parts.states[0], whole.states[0])).toBeLessThan(1e-11);
    const [ours, theirs] = [parts, whole].map(({ participants }) => participants[0].solutions()[0].flows());
    expect(ours.xmin).toBeCloseTo(theirs.xmin, 10);
  });

  test('a halo passes through subdomains that are one cell thick, in 3D', () => {
    const mesh = box({ min: [0, 0, 0], max: [1, 1, 1], cells: [4, 2, 2], cell: 'hexahedron' });
    const options = { flux: [fraction, fraction, sinking].map(ofState) };
    const domain = { ...flood, mesh, options, discretization: volumes({ flux: 'upstream' }) };
    const partOf = Int32Array.from({ length: 16 }, (_, cell) => cell % 4);
    const [whole, parts] = [domain, { ...domain, cut: { partOf } }].map((a) =>
      run({ a }, [], { end: 0.1, window: 0.05 }),
    );
    expect(largestGap(parts.states[0], whole.states[0])).toBeLessThan(1e-11);
  });

  const rocks = [1, 0.2].map((ratio, k) => ({
    flux: ofState((u) => fraction(u, ratio)),
    diffusivity: ofState((u) => 0.01 * k * u),
    capacity: 1 - k / 2,
  }));

  test('two rocks as domains equal two regions of one, and pass on the flux', () => {
    const ends = [{ xmin: { dirichlet: 0.8 } }, { xmax: { outflow: true } }];
    const domains = Object.fromEntries(
      rocks.map((options, k) => [k, { mesh: line(k, k + 1, 20), options, boundaries: ends[k], step: 0.002 }]),
    );
    const mesh = withGroup(line(0, 2, 40), 'left', { cells: ([x]) => x < 1 });
    const options = Object.fromEntries(
      Object.keys(rocks[0]).map((key) => [key, { regions: { left: rocks[0][key], '*': rocks[1][key] } }]),
    );
    const long = { end: 6, window: 1 };
    const { states, coupling } = run(domains, [{ between: ['0', '1'] }], long);
    const [whole] = run({ a: { mesh, options, boundaries: Object.assign({}, ...ends), step: 0.002 } }, [], long).states;
    expect(largestGap([...states[0], ...states[1]], whole)).toBeLessThan(1e-10);
    expect(fraction(states[1][10], 0.2)).toBeCloseTo(fraction(0.8), 3);
    expect(coupling.linkReports()['0-1'].balance).toBeLessThan(1e-13);
  });

  test('a range that one domain outgrows is passed to the other', () => {
    const law = { flux: ofState((u) => (u * u) / 2), diffusivity: 0.02 };
    const source = ([x]) => (x < 1 ? 2 : 0);
    const domainOn = (mesh) => ({
      mesh,
      options: { ...law, source },
      initial: ([x]) => x / 4,
      step: 0.005,
      boundaries: { '*': { outflow: true } },
    });
    const [whole] = run({ a: domainOn(line(0, 2, 20)) }, [], { end: 0.5, window: 0.25 }).states;
    const { states } = run({ a: domainOn(line(0, 1, 10)), b: domainOn(line(1, 2, 10)) }, [{ between: ['a', 'b'] }], {
      end: 0.5,
      window: 0.25,
    });
    expect(states[1][0]).toBeGreaterThan(0.6);
    expect(largestGap([...states[0], ...states[1]], whole)).toBeLessThan(1e-10);
  });

  test('unlike laws on meshes that do not match keep the mass and the bounds', () => {
    // Both fluxes vanish at 0 and 1, so walls keep u between them.
    const tank = (k, cells, cell) => ({
      mesh: box({ min: [k, 0], max: [k + 1, 1], cells, cell }),
      options: { flux: [ofState((u) => (1 + k) * u ** (1 + k) * (1 - u)), 0], diffusivity: 0.01, range: [0, 1] },
      ...{ initial: noise, discretization: volumes({ flux: 'upstream' }) },
    });
    const domains = { a: tank(0, 5, 'quadrilateral'), b: tank(1, 3, 'triangle') };
    const { participants, states } = run(domains, [{ between: ['a', 'b'] }], { end: 1, window: 0.25 }, (records) => {
      expect(Math.max(...records.flatMap(({ state }) => [...state]).map((u) => Math.abs(u - 0.5)))).toBeLessThanOrEqual(
        0.5,
      );
    });
    const gains = participants.map((one, p) => massOf(one, states[p]) - massOf(one, one.first.state));
    expect(gains[1]).toBeGreaterThan(0.1);
    expect(gains[0] + gains[1]).toBeCloseTo(0, 13);
  });

  const rod = (k) => ({
    mesh: box({ min: [k, 0], max: [k + 1, 1], cells: 2 }),
    options: { diffusivity: 1 },
    initial: noise,
    step: 1e-3,
  });
  test.each([
    [{ step: 5e-4 }, {}, /differ in their steps/],
    [{ discretization: volumes({ flux: 'upstream' }) }, {}, /discretizations of "a" and "b" differ/],
    [{ physics: diffusion, integrator: backwardEuler() }, {}, /join two conservation laws/],
    [{}, { transmission: ventcell({ p: 1, q: 1 }) }, /tangential terms/],
    [{ discretization: elements(1) }, {}, /no weak form/],
    [{ integrator: imex() }, {}, /takes all its terms alike/],
    [{ integrator: undefined }, {}, /must evolve in time/],
    [{ options: { flux: [(_, { t }) => t, 0] } }, {}, /physics\.flux: .* not on t/],
    [{ options: { diffusivity: ofState((u) => u - 0.5) } }, {}, /diffusivity: It must be zero or positive/],
    [{ boundaries: { xmax: { flux: 1, outflow: true } } }, {}, /exactly one of/],
  ])('refuses what cannot work (%#)', (change, contact, message) => {
    const domains = { a: rod(0), b: { ...rod(1), ...change } };
    expect(() => run(domains, [{ between: ['a', 'b'], ...contact }], { end: 0.002, window: 0.002 })).toThrow(message);
  });
});

test.each([
  [
    'waterflood',
    [
      'domains.sandstone.mesh.box.cells=[15,4]',
      'domains.siltstone.mesh.box.cells=[10,4]',
      'time={ end: 40, step: 0.5, window: 20 }',
    ],
  ],
  ['spinning-dye', ['domains.tank.mesh.box.cells=8', 'time={ end: 0.2, step: 0.02, window: 0.1 }']],
])(
  'the example %s gives the same on one worker and on two',
  async (name, set) => {
    const file = fileURLToPath(new URL(`../../../examples/${name}.yaml`, import.meta.url));
    const [one, two] = [await runCaseFile(file, { set, workers: 1 }), await runCaseFile(file, { set, workers: 2 })];
    expect(one.converged).toBe(true);
    expect([two.iterations, two.domains]).toEqual([one.iterations, one.domains]);
  },
  30_000,
);
