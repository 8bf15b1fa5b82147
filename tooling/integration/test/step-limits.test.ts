import { checkCase, readCase, runCase } from '@schwarzkit/cases';
import { expect, test } from 'vitest';

const ROD = `
version: 1
domains:
  rod:
    mesh: { box: { min: [0], max: [1], cells: 20 } }
    physics: { type: diffusion }
    initial: sin(pi * x) + (x > 0.5) / 100
    boundaries: { '*': { dirichlet: 0 } }
time: { end: 0.05, step: 0.001, integrator: forward-euler }
`;
const read = async (...set) => (await readCase(ROD, { set })).case;
const physics = (options) => `domains.rod.physics=${options}`;

async function safeStep(...set) {
  const given = await read(...set);
  try {
    checkCase(given);
  } catch (error) {
    expect([error.code, error.faults[0].key]).toEqual(['step-unstable', 'time.step']);
    expect(() => runCase(given)).toThrow(error.message);
    return Number(/largest safe step is (\S+)\. /.exec(error.message)[1]);
  }
  return undefined;
}

/** The largest eigenvalue of linear elements with a consistent mass. */
const cosine = Math.cos((19 * Math.PI) / 20);
const RATE = (6 * 400 * (1 - cosine)) / (2 + cosine);

test.each([
  [2 / RATE, []],
  [2.5127 / RATE, ['time.integrator=ssp-rk']],
  [4 / RATE, ['time.integrator={ type: theta, theta: 0.25 }']],
  [2 / 5000, ['time.integrator=imex', physics('{ type: diffusion, reaction: 5000 }')]],
  [2 / RATE, ['output.at=[0.0001]']],
  [1 / (20 * 200), [physics('{ type: conservation-law, flux: 200 * u }')]],
  [
    2 / (3 * 20 * 200),
    [physics('{ type: conservation-law, flux: 200 * u }'), 'domains.rod.discretization.flux=upstream'],
  ],
  [
    1 / (20 * 200),
    [physics('{ type: conservation-law, flux: 200 * u }'), 'solver={ method: waveform, subdomains: 2 }'],
  ],
])('a step above %f is refused before the run, and the one named is taken: %j', async (limit, set) => {
  const step = await safeStep(...set);
  expect(step / limit).toBeGreaterThan(0.98);
  expect(step / limit).toBeLessThanOrEqual(1 + 1e-9);
  const { summary } = runCase(await read(...set, `time.step=${step}`, 'time.end=0.02'));
  expect(summary.domains.rod.u.max).toBeLessThan(1.02);
});

test('the limit of an oscillation is where the scheme leaves the imaginary axis', async () => {
  const periodic = [
    'domains.rod.mesh.box.periodic=[true]',
    'domains.rod.boundaries=null',
    'time.end=100',
    'time.step=0.1',
  ];
  const carried = physics('{ type: diffusion, velocity: 1, diffusivity: 1e-9, stabilization: none }');
  // Galerkin's fastest rate is √3 / h, and that of the third order's region is √3.
  expect(await safeStep(...periodic, carried, 'time.integrator=ssp-rk')).toBeCloseTo(0.05, 2);
});

test('an implicit scheme has no limit, and step: auto keeps below that of an explicit one', async () => {
  expect(await safeStep('time.integrator=backward-euler')).toBeUndefined();
  const { summary } = runCase(await read('time.step=auto', 'domains.rod.initial=sin(pi * x)'));
  expect(summary.time.steps.rod).toBe(Math.ceil(0.05 / ((0.9 * 2) / RATE)));
  expect(summary.domains.rod.u.max).toBeCloseTo(Math.exp(-0.05 * Math.PI ** 2), 2);
});

test.each([
  [
    /become unstable.*largest safe step/,
    0,
    [physics('{ type: diffusion, diffusivity: 1 + 100 * t }'), 'time.step=0.0003'],
  ],
  [/blown up/, 0.01, [physics('{ type: conservation-law, source: 100 * u^2 }'), 'time.step=0.0002']],
  [/largest safe step/, 0.002, [physics('{ type: conservation-law, flux: 20 * u^2, source: 60 }')]],
])('a run that meets %s names the time and the domain, and keeps its output', async (message, after, set) => {
  const files = [];
  const onFile = ({ name }) => files.push(name);
  const { failure, summary } = runCase(await read(...set), { onFailure: 'return', onFile });
  expect(failure.message).toMatch(/^From t = [\d.]+ to [\d.]+: Domain "rod": /);
  expect(failure.message).toMatch(message);
  expect(summary.time.reached).toBeGreaterThan(after);
  expect(summary.time.reached).toBeLessThan(0.05);
  expect(summary.domains.rod.u.max).toBeLessThan(Infinity);
  expect(files).toEqual(expect.arrayContaining(['rod-0001.vtu', 'solution.pvd']));
});
