import { readCase, runCase } from '@schwarzkit/cases';
import { expect, test } from 'vitest';
import { runExample } from './support/example.js';

/** A soliton of i u_t + u_xx + 2 |u|² u = 0, which crosses the interface at x = 0. */
const SOLITON = `
version: 1
domains:
  line:
    mesh: { box: { min: [-12], max: [12], cells: [96] } }
    physics: { type: schrodinger, potential: 2 * abs(u)^2 }
    discretization: { degree: 2 }
    exact: &wave { re: cos(x) / cosh(x + 0.2 - 2 * t), im: sin(x) / cosh(x + 0.2 - 2 * t) }
    initial: *wave
time: { end: 0.2, step: 0.02, integrator: crank-nicolson }
solver: { method: waveform, subdomains: 6, tolerance: 1.0e-11 }
`;

async function run(...set) {
  const { case: given, registry } = await readCase(SOLITON, { set });
  const { summary } = runCase(given, { registry });
  return { ...summary, u: summary.domains.line.u };
}

const potential = (expression) => `domains.line.physics.potential=${expression}`;

test.each([
  ['a trap', [potential('-x^2')]],
  ['a potential that changes', [potential('5 * t * x')]],
  ['the cubic equation', []],
  ['windows of five steps, by plain sweeps', [potential('-x^2'), 'time.window=0.1', 'coupling.method=gauss-seidel']],
])('the norm is kept across interfaces, and the answer is the undivided one: %s', async (_, set) => {
  const start = await run('solver={}', potential(0), 'time.end=0.02');
  const [divided, whole] = [await run(...set), await run(...set, 'solver={}')];
  expect(divided.u.l2Norm).toBeCloseTo(start.u.l2Norm, 9);
  expect(divided.u.integral).toEqual(whole.u.integral.map((value) => expect.closeTo(value, 8)));
});

test('the soliton keeps its shape', async () => {
  expect((await run()).u.l2Error).toBeLessThan(3e-3);
});

test('p is √(2 / dt), and a step takes two solves with one matrix', async () => {
  const { choices, method, linearSolves } = await run(potential(0));
  expect(choices.find(({ what }) => what.startsWith('transmission.p')).value).toBeCloseTo(10, 0);
  expect(method).toBe('waveform + direct');
  expect(linearSolves).toMatchObject({ count: 6 * (2 * 10 + 2), matrices: 6 });
});

test('the example with cross points is the same on one worker and on two', () => {
  const small = ['--set', 'domains.plane.mesh.box.cells=[18, 18]', '--set', 'time.end=0.04'];
  const [one, two] = ['1', '2'].map((workers) => runExample('double-slit', ...small, '--workers', workers));
  expect(two.iterations).toBe(one.iterations);
  expect(two.domains).toEqual(one.domains);
});
