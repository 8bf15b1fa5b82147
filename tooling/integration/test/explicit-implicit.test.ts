import { readFileSync } from 'node:fs';
import { readCase, runCase } from '@schwarzkit/cases';
import { explicitImplicitJoint, march } from '@schwarzkit/coupling';
import { box, mapNodes } from '@schwarzkit/mesh';
import { backwardEuler, crankNicolson } from '@schwarzkit/time-integrators';
import { describe, expect, test } from 'vitest';
import { coupled, elements, exactly, law } from './support/coupled.js';
import { runExample } from './support/example.js';

const TENSOR = [
  [1, 0.3, 0.1],
  [0.3, 0.7, 0],
  [0.1, 0, 0.5],
];
const tensor = (dimension) => TENSOR.slice(0, dimension).map((row) => row.slice(0, dimension));

function joined(domains, pairs, options = {}, more = {}) {
  const stepping = Object.entries(domains).map(([name, one]) => [name, { integrator: backwardEuler(), ...one }]);
  const joint = { plugin: explicitImplicitJoint, options };
  return coupled(
    Object.fromEntries(stepping),
    pairs.map((pair) => ({ between: [...pair], joint, ...more })),
  );
}
const limitOf = ({ coupling }) => coupling.links[0].stepLimit().step;
const statistics = ({ participants }) => participants.map((one) => one.solutions()[0].field.statistics());
const mass = (problem) => statistics(problem).reduce((sum, { integral }) => sum + integral, 0);
const errorOf = ({ participants }, u, time) =>
  Math.hypot(...participants.map((one) => one.solutions()[0].errors(exactly((x) => u(x, time))).l2Error));

/** Two boxes meet a third inside one of its cells. Each has its own cells and degree, and all lean. */
function tee(dimension, settings) {
  const part = (min, max, cells, cell) =>
    mapNodes(
      box({ min: [...min, 0].slice(0, dimension), max: [...max, 1].slice(0, dimension), cells, cell }),
      ([x, y, z]) => [x + 0.2 * y, y, z].slice(0, dimension),
    );
  const meshes = [
    part([0, 0], [1, 1], 6 - dimension),
    part([1, 0], [2, 0.45], 3, dimension === 2 ? 'quadrilateral' : 'hexahedron'),
    part([1, 0.45], [2, 1], 2),
  ];
  const degrees = [1, 1, 4 - dimension];
  return Object.fromEntries(
    meshes.map((mesh, k) => ['abc'[k], { mesh, discretization: elements(degrees[k]), ...settings }]),
  );
}
const TEE = ['ab', 'ac', 'bc'];

function halves(n, settings, { dimension = 2, degree = 1 } = {}) {
  const half = (x, cells) => ({
    mesh: box({
      min: [x, 0].slice(0, dimension),
      max: [x + 0.5, 1].slice(0, dimension),
      cells: [cells / 2, cells].slice(0, dimension),
    }),
    discretization: elements(degree),
    ...settings,
  });
  return { a: half(0, n), b: half(0.5, 1.5 * n) };
}

describe.each(['mean', 'extrapolated'])('the %s average', (average) => {
  // Each average takes one of the two tests in 3D.
  test.each(average === 'mean' ? [2] : [2, 3])('keeps the mass in %dD with one solve to a step', (dimension) => {
    const options = { diffusivity: tensor(dimension), source: 2 };
    const problem = joined(tee(dimension, { options, initial: (x) => Math.exp(-3 * x[0]) + x[1] }), TEE, { average });
    const [before, step] = [mass(problem), 0.9 * limitOf(problem)];
    const { iterations } = march(problem.coupling, { end: 12 * step, window: step });
    expect(Math.abs(mass(problem) - before - 2 * 2 * 12 * step)).toBeLessThan(1e-13);
    expect(iterations).toBe(0);
    for (const { counts } of problem.participants) expect(counts).toEqual({ solves: 12, setUps: 1 });
    expect(problem.coupling.linkReports()['a-b'].balance).toBeLessThan(1e-14);
  });

  test.each(average === 'mean' ? [2, 3] : [2])(
    'leaves a linear field alone in %dD, under Dirichlet data',
    (dimension) => {
      const u = (x) => 1 + x[0] - 2 * x[1] + x[2];
      const settings = {
        options: { diffusivity: tensor(dimension) },
        initial: u,
        boundaries: { '*': { dirichlet: u } },
      };
      const problem = joined(tee(dimension, settings), TEE, { average });
      march(problem.coupling, { end: 4 * limitOf(problem), window: limitOf(problem) / 2 });
      expect(errorOf(problem, u)).toBeLessThan(1e-9);
    },
  );

  test.each([
    { dimension: 2, degree: 1, sizes: [8, 16] },
    { dimension: 1, degree: 2, sizes: [8, 16] },
  ])('keeps the order of degree $degree in $dimension dimensions', ({ sizes, ...space }) => {
    const wave = (x) => Math.sin(2 * x[0] + x[1]);
    const rate = space.dimension === 1 ? 4 : 4 + 4 * 0.3 + 0.7;
    const u = (x, t) => Math.exp(-rate * t) * wave(x);
    const settings = {
      options: { diffusivity: tensor(space.dimension) },
      initial: wave,
      boundaries: { '*': { dirichlet: exactly(u)[0] } },
    };
    const [coarse, fine] = sizes.map((n) => {
      const problem = joined(halves(n, settings, space), ['ab'], { average });
      march(problem.coupling, { end: 1 / 64, window: n ** -(space.degree + 1) / 8 });
      return errorOf(problem, u, 1 / 64);
    });
    expect(Math.log2(coarse / fine)).toBeGreaterThan(space.degree + 0.8);
  });

  test('has a limit that is sharp, and refuses a step above it', () => {
    const settings = { options: { diffusivity: tensor(2) }, initial: (x) => Math.sin(40 * x[0] + 9 * x[1]) };
    const make = () => joined(halves(8, settings), ['ab'], { average });
    const limit = limitOf(make());
    const [below, above] = [0.97, 1.03].map((share) => {
      const problem = make();
      for (let k = 0; k < 300; k++) {
        problem.coupling.solve({ start: k * share * limit, end: (k + 1) * share * limit });
        problem.coupling.commit();
      }
      return Math.max(...statistics(problem).map(({ l2Norm }) => l2Norm));
    });
    expect(below).toBeLessThan(0.1);
    expect(above).toBeGreaterThan(100);
    expect(() => march(make().coupling, { end: 1, window: 1.03 * limit })).toThrow(/largest safe step is/);
  });
});

test('what the scheme cannot take is refused by name', () => {
  const refused = (settings, options, more, window = { start: 0, end: 1e-4 }) =>
    expect(() => joined(halves(4, settings), ['ab'], options, more).coupling.check(window));
  refused({ options: { velocity: [1, 0] } }).toThrow(/"a" has advection/);
  refused({ options: { diffusivity: exactly((_, t) => 1 + t)[0] } }).toThrow(/depend on t/);
  refused({ integrator: crankNicolson() }).toThrow(/crank-nicolson/);
  refused({ step: 1e-5 }).toThrow(/several steps/);
  refused({ integrator: undefined }).toThrow(/is steady/);
  refused({}, { halfWidth: 0.6 }).toThrow(/halfWidth.*0\.5 deep/);
  refused({}, { bound: 0.05 }).toThrow(/No step/);
  refused({}, {}, { transmissionChosen: true }).toThrow(/its own transmission/);
  refused({}, {}, { law: law('resistance', { value: 1 }) }).toThrow(/enforces continuity/);
});

const SQUARE = `
version: 1
domains:
  plate:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: 16 } }
    physics: { type: diffusion }
    initial: 1 + cos(pi * x) * cos(pi * y)
    exact: 1 + exp(-2 * pi^2 * t) * cos(pi * x) * cos(pi * y)
time: { end: 0.02, step: 0.001 }
`;

test.each(['boxes', 'graph'])(
  'a domain cut into %s is as accurate as the whole, and keeps its mass',
  async (partition) => {
    const [cut, whole] = await Promise.all(
      [
        [`solver={ method: explicit-implicit, subdomains: 6, partition: ${partition} }`],
        ['time.integrator=backward-euler'],
      ].map(async (set) => runCase((await readCase(SQUARE, { set })).case).summary.domains.plate.u),
    );
    expect(cut.l2Error).toBeLessThan(1.5 * whole.l2Error);
    expect(cut.integral).toBeCloseTo(whole.integral, 13);
  },
);

test('the example chooses its own step, and is the same on one worker and two', async () => {
  const set = 'domains.bracket.mesh={ box: { min: [0, 0], max: [2, 1], cells: [12, 6] } }';
  const text = readFileSync(new URL('../../../examples/hot-spot.yaml', import.meta.url));
  const one = runCase((await readCase(text, { set: [set] })).case).summary;
  const two = runExample('hot-spot', '--workers', '2', '--set', set);
  expect([one.iterations, one.subdomains]).toEqual([0, 4]);
  expect(two.domains.bracket.u.l2Norm).toBeCloseTo(one.domains.bracket.u.l2Norm, 13);
});
