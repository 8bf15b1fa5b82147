import { readCase, runCase } from '@schwarzkit/cases';
import { interiorPenaltyJoint, march } from '@schwarzkit/coupling';
import { box, mapNodes } from '@schwarzkit/mesh';
import { elasticity } from '@schwarzkit/physics';
import { crankNicolson } from '@schwarzkit/time-integrators';
import { describe, expect, test } from 'vitest';
import { coupled, elements, exactly, law, solveCoupled } from './support/coupled.js';
import { runExample } from './support/example.js';

const joined = (pairs, penalty = 1, more = {}) =>
  pairs.map((pair) => ({ between: [...pair], joint: { plugin: interiorPenaltyJoint, options: { penalty } }, ...more }));
const TIGHT = { tolerance: 1e-12 };
const errorOf = (solutions, u, norm = 'l2Error') => Math.hypot(...solutions.map((one) => one.errors(exactly(u))[norm]));
const unit = (x, cells, dimension = 2, cell = undefined) =>
  box({ min: [x, 0, 0].slice(0, dimension), max: [x + 1, 1, 1].slice(0, dimension), cells, cell });

/** Two boxes meet the third inside one of its cells. */
function tee(dimension, factor, degrees, settings) {
  const part = (min, max, cells, cell) =>
    box({ min: [...min, 0].slice(0, dimension), max: [...max, 1].slice(0, dimension), cells: factor * cells, cell });
  const meshes = [
    part([0, 0], [1, 1], 2),
    part([1, 0], [2, 0.37], 3, dimension === 2 ? 'quadrilateral' : 'hexahedron'),
    part([1, 0.37], [2, 1], 2, dimension === 2 ? 'triangle' : 'prism'),
  ];
  return Object.fromEntries(
    meshes.map((mesh, k) => ['abc'[k], { mesh, discretization: elements(degrees[k]), ...settings(k) }]),
  );
}
const TEE = ['ab', 'ac', 'bc'];

test.each([0, 1, 3])('two cells with the penalty %d have the values worked out by hand', (penalty) => {
  const { solutions } = solveCoupled(
    {
      a: { mesh: unit(0, 1, 1), options: { source: 1 }, boundaries: { xmin: { dirichlet: 0 } } },
      b: { mesh: unit(1, 1, 1), boundaries: { xmax: { dirichlet: 0 } } },
    },
    joined(['ab'], penalty),
    TIGHT,
  );
  // The skew terms cancel, which leaves a + σ (a − b) = 1/2 and b + σ (b − a) = 0.
  expect(solutions[0].field.at([1])).toBeCloseTo((1 + penalty) / (2 + 4 * penalty), 10);
  expect(solutions[1].field.at([1])).toBeCloseTo(penalty / (2 + 4 * penalty), 10);
});

test.each([
  [2, 1],
  [2, 0],
  [3, 1],
])('a quadratic is exact at a T-junction in %iD, with a full tensor and the penalty %d', (dimension, penalty) => {
  const u = ([x, y, z]) => x * x - x * y + 2 * y + z;
  const diffusivity = [
    [2, 0.5, 0.1],
    [0.5, 1, 0],
    [0.1, 0, 1],
  ]
    .slice(0, dimension)
    .map((row) => row.slice(0, dimension));
  const velocity = [([, y]) => 6 * y - 3, 1, 0].slice(0, dimension);
  const source = ([x, y]) => -3 + (6 * y - 3) * (2 * x - y) + 2 - x;
  // "*" leaves out the facets of every interface, also one that two of them share.
  const domains = tee(dimension, 1, [2, 2, dimension === 2 ? 3 : 2], () => ({
    options: { diffusivity, velocity, source },
    boundaries: { '*': { dirichlet: u } },
  }));
  const { solutions, links } = solveCoupled(domains, joined(TEE, penalty), TIGHT);
  expect(errorOf(solutions, u, 'h1Error')).toBeLessThan(1e-9);
  for (const { balance } of Object.values(links)) expect(balance).toBeLessThan(1e-10);
  // ∫ (A∇u − b u)·n over x = 1, where n points out of "a".
  const expected = dimension === 2 ? 3 : 3.1;
  expect(links['a-b'].flows.a[0] + links['a-c'].flows.a[0]).toBeCloseTo(expected, 8);
});

test.each([
  [1, 0, 'auto', 1.9],
  [2, 0, 'streamline-diffusion', 2.5],
  [2, 1, 'auto', 2.5],
])(
  'degree %i with the diffusivity %d and %s upwinding has an L2 order above %d',
  (degree, diffusivity, stabilization, least) => {
    const u = ([x, y]) => Math.sin(x + 2 * y);
    const source = ([x, y]) => 2 * Math.cos(x + 2 * y) + 5 * diffusivity * u([x, y]);
    const held = diffusivity ? ['*', '*', '*'] : ['xmin ymin', 'ymin', ''];
    const [coarse, fine] = [3, 6].map((factor) => {
      const domains = tee(2, factor, [degree, degree, degree + 1], (k) => ({
        options: { diffusivity, velocity: [1, 0.5], source, stabilization },
        boundaries: Object.fromEntries(held[k].split(' ').flatMap((side) => (side ? [[side, { dirichlet: u }]] : []))),
      }));
      return errorOf(solveCoupled(domains, joined(TEE), TIGHT).solutions, u);
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(least);
  },
);

test('the field jumps as it should where a flow without diffusion enters a domain that has some', () => {
  const { solutions, links } = solveCoupled(
    {
      a: { mesh: unit(0, 5, 1), options: { diffusivity: 0, velocity: [1] }, boundaries: { xmin: { dirichlet: 1 } } },
      b: {
        mesh: unit(1, 8, 1),
        discretization: elements(4),
        options: { velocity: [1] },
        boundaries: { xmax: { dirichlet: 0 } },
      },
    },
    joined(['ab']),
  );
  expect(errorOf([solutions[0]], () => 1)).toBeLessThan(1e-12);
  expect(errorOf([solutions[1]], ([x]) => 1 - Math.exp(x - 2))).toBeLessThan(1e-8);
  expect(links['a-b'].flows.b[0]).toBeCloseTo(1, 10);
});

test('polygons for one curve are joined, at second order and with balanced flows', () => {
  const u = ([x, y]) => Math.exp(x) * Math.sin(y);
  const ring = (r, cells) =>
    mapNodes(box({ min: [r, 0], max: [r + 1, 1], cells }), ([s, t]) => [s * Math.cos(t), s * Math.sin(t)]);
  const [coarse, fine] = [2, 4].map((factor) => {
    const [a, b] = [ring(1, 4 * factor), ring(2, 5 * factor)].map((mesh) => ({
      mesh,
      boundaries: { '*': { dirichlet: u } },
    }));
    const { solutions, links } = solveCoupled({ a, b }, joined(['ab']), TIGHT);
    expect(links['a-b'].balance).toBeLessThan(1e-10);
    return errorOf(solutions, u);
  });
  expect(Math.log2(coarse / fine)).toBeGreaterThan(1.8);
});

test.each([0, 1].flatMap((penalty) => [1e-6, 1, 1e4].map((ratio) => [penalty, ratio])))(
  'with the penalty %d, a floating neighbour %d times as conductive takes few iterations and keeps the order',
  (penalty, ratio) => {
    const along = ([x]) => (x < 1 ? x : 1 + (1 - (2 - x) ** 2) / (2 * ratio));
    const u = (x) => along(x) * (1 + Math.cos(Math.PI * x[1]));
    const bending = (x) => Math.PI ** 2 * along(x) * Math.cos(Math.PI * x[1]);
    const source = (x) => ratio * bending(x) + 1 + Math.cos(Math.PI * x[1]);
    const [coarse, fine] = [1, 2].map((n) => {
      const a = { mesh: unit(0, 6 * n), options: { source: bending }, boundaries: { xmin: { dirichlet: 0 } } };
      const b = { mesh: unit(1, 7 * n), options: { source, diffusivity: ratio } };
      const { report, solutions } = solveCoupled({ a, b }, joined(['ab'], penalty));
      expect(report.iterations).toBeLessThanOrEqual(15);
      return solutions.map((solution) => errorOf([solution], u, 'h1Error'));
    });
    for (const s of [0, 1]) expect(Math.log2(coarse[s] / fine[s])).toBeGreaterThan(0.9);
  },
);

test.each([
  [0, 1],
  [0.1, 1],
  [0.1, 4],
])('Crank-Nicolson keeps its order with the diffusivity %d and %i steps to a window', (diffusivity, steps) => {
  const u = ([x, y], t) => (1 + x - y) * Math.sin(2 * t);
  const [source] = exactly(([x, y], t) => 2 * (1 + x - y) * Math.cos(2 * t) + Math.sin(2 * t));
  const [dirichlet] = exactly(u);
  const [coarse, fine] = [8, 16].map((count) => {
    const domain = (x, cells) => ({
      ...{ mesh: unit(x, cells), integrator: crankNicolson(), step: 1 / count },
      options: { diffusivity, velocity: [1, 0], source },
      boundaries: diffusivity ? { '*': { dirichlet } } : x ? {} : { xmin: { dirichlet } },
    });
    const { coupling, participants } = coupled({ a: domain(0, 3), b: domain(1, 4) }, joined(['ab']), TIGHT);
    march(coupling, { end: 1, window: steps / count });
    coupling.dispose();
    return errorOf(
      participants.map((one) => one.solutions()[0]),
      (x) => u(x, 1),
    );
  });
  expect(Math.log2(coarse / fine)).toBeCloseTo(2, 0.7);
});

test.each([{ method: 'oras' }, { method: 'oms', transmission: 'ventcell' }])(
  '%j solves a domain without diffusion',
  async (solver) => {
    const [held, physics] = [{ dirichlet: '2 * y - x' }, { type: 'diffusion', diffusivity: 0, velocity: [1, 0.5] }];
    const mesh = { box: { min: [0, 0], max: [1, 1], cells: [12, 12] } };
    const domains = { d: { mesh, physics, exact: held.dirichlet, boundaries: { xmin: held, ymin: held } } };
    const { case: given, registry } = await readCase({ version: 1, domains, solver: { ...solver, subdomains: 4 } });
    const { summary } = runCase(given, { registry });
    expect(summary.domains.d.u.l2Error).toBeLessThan(1e-7);
  },
);

describe('refusals', () => {
  const pair = (settings, more) => ({
    a: { mesh: unit(0, 2), boundaries: { xmin: { dirichlet: 0 } }, ...settings, ...more },
    b: { mesh: unit(1, 3), ...settings },
  });
  const carried = { options: { diffusivity: 0, velocity: [1, 0] } };
  const solid = {
    physics: elasticity,
    options: { youngsModulus: 1, poissonRatio: 0.3 },
    boundaries: { ymin: { displacement: 0 } },
  };
  const singular = {
    options: {
      diffusivity: [
        [0, 0],
        [0, 1],
      ],
      velocity: [1, 0],
    },
  };
  const held = (...sides) => ({ boundaries: Object.fromEntries(sides.map((side) => [side, { dirichlet: 0 }])) });

  test.each([
    ['interfaces.0.law', /continuity.*resistance/, pair(), joined(['ab'], 1, { law: law('resistance', { value: 1 }) })],
    ['interfaces.0.transmission', /its own/, pair(), joined(['ab'], 1, { transmissionChosen: true })],
    ['interfaces.0.penalty', /0/, pair(), joined(['ab'], -1)],
    ['interfaces.0.type', /real scalar.*"a"/, pair(solid), joined(['ab'])],
    ['interfaces.0.type', /"a" depend on t/, pair({ options: { velocity: [(_, { t }) => t, 0] } }), joined(['ab'])],
    [
      'interfaces.0.type',
      /"a" depend on u/,
      pair({ options: { diffusivity: (_, { state }) => 1 + state[0] ** 2 } }),
      joined(['ab']),
    ],
    ['interfaces.0.type', /needs diffusion.*"a"/, pair(carried), [{ between: ['a', 'b'] }]],
    ['domains.a.boundaries.xmax', /follows from upstream/, { a: pair(carried, held('xmin', 'xmax')).a }, []],
    ['domains.a.boundaries.ymin', /follows from upstream/, pair(carried, held('xmin', 'ymin')), joined(['ab'])],
    ['domains.a.boundaries.xmax', /follows from upstream/, { a: pair(singular, held('xmin', 'ymin', 'xmax')).a }, []],
    ['domains.a.boundaries', /flow enters at \(0, 0.25\)/, pair(carried, held()), joined(['ab'])],
    [
      'domains.a.physics.diffusivity',
      /positive/,
      pair({ options: { diffusivity: 0, velocity: [0, 0] } }),
      joined(['ab']),
    ],
  ])('%s: %s', (key, message, domains, interfaces) => {
    const fault = expect.objectContaining({ key, message: expect.stringMatching(message) });
    expect(() => coupled(domains, interfaces)).toThrow(
      expect.objectContaining({ faults: expect.arrayContaining([fault]) }),
    );
  });
});

test('the lined duct conserves its solute, alike on one worker and on two', () => {
  const [one, two] = ['1', '2'].map((workers) => runExample('lined-duct', '--workers', workers));
  const { feed, mixer, lining } = one.domains;
  expect(feed.u.flows.xmin).toBeCloseTo(Math.sqrt(Math.PI / 60), 3);
  expect(feed.u.flows.xmin + mixer.u.flows.xmax).toBeCloseTo(0.5 * lining.u.integral, 7);
  expect(one.iterations).toBeLessThanOrEqual(15);
  expect(two.iterations).toBe(one.iterations);
  expect(two.domains.mixer.u.probes.outlet).toBeCloseTo(mixer.u.probes.outlet, 10);
}, 60_000);
