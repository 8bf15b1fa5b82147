import { readTable } from '@schwarzkit/io';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSwept, settingsOf, overridesOf } from '../src/sweep/grid.js';
import { folderWith, schwarz } from './schwarz.js';

const SQUARE = `
parameters: { n: 8 }
domains:
  square:
    mesh: { box: { min: [0, 0], max: [1, 1], cells: [n, n] } }
    physics: { type: diffusion, source: (pi^2 - 1) * exp(x) * sin(pi * y) }
    exact: &u exp(x) * sin(pi * y)
    boundaries: { "*": { dirichlet: *u } }
solver: { method: oras, subdomains: 2, transmission: robin, coarse: none, krylov: none, maxIterations: 60 }
`;

/** u = exp(−t) is uniform, so all of its error is the time scheme's. */
const DECAY = `
domains:
  rod:
    mesh: { box: { min: 0, max: 1, cells: 2 } }
    physics: { type: diffusion, reaction: 1 }
    initial: 1
    exact: exp(-t)
time: { end: 1, step: 0.1, integrator: crank-nicolson }
`;

async function sweep(text, ...args) {
  const folder = folderWith({ 'case.yaml': text });
  const result = await schwarz(folder, 'sweep', 'case.yaml', ...args);
  const path = (name) => join(folder, 'results', 'case-sweep', name);
  return { ...result, folder, path, read: (name) => readFileSync(path(name), 'utf8') };
}

test('fits the orders of linear elements against the mesh size', async () => {
  const { code, json, read } = await sweep(SQUARE, '--over', 'parameters.n=[16, 6, 10]', '--json');
  expect(code).toBe(0);
  expect(json.points.map(({ meshSizes }) => meshSizes.square)).toEqual([1 / 16, expect.closeTo(1 / 6, 9), 0.1]);
  expect(json.orders).toMatchObject([
    { figure: 'domains.square.u.l2Error', against: 'mesh size', order: expect.closeTo(2, 1) },
    { figure: 'domains.square.u.h1Error', order: expect.closeTo(1, 1), successive: { length: 2 } },
  ]);
  expect(read('sweep.svg')).toContain(`order ${json.orders[0].order.toFixed(2)}`);
  expect(JSON.parse(read('sweep.json'))).toEqual(json);
});

test('fits an order against the time step where the mesh stays', async () => {
  const { stdout } = await sweep(DECAY, '--over', 'time.step=[0.1, 0.05]', '--plot', 'l2Error');
  expect(stdout).toMatch(/Order in the time step.*\n +l2Error +2\.00/);
});

test('keeps the points around those that fail, and marks the automatic parameter', async () => {
  const { code, json, stderr, read, folder } = await sweep(
    SQUARE,
    '--over',
    'solver.transmission.p=[-1, 1e-3, 5]',
    '--set',
    'solver.maxIterations=9',
    '--json',
  );
  expect(code).toBe(3);
  expect(json.points.map(({ reason }) => reason)).toEqual(['bad-input', 'max-iterations', 'tolerance']);
  expect(stderr).toContain('At p = -1: --over: solver.transmission.p');
  const table = readTable(read('sweep.csv'));
  expect([...table.column('solver.transmission.p')]).toEqual([-1, 1e-3, 5]);
  expect([...table.column('converged')]).toEqual([0, 0, 1]);

  const { json: alone } = await schwarz(folder, 'run', 'case.yaml', '--json');
  const p = alone.choices.find(({ what }) => what === 'transmission.p').value;
  expect(json.automatic).toMatchObject([{ iterations: alone.iterations, chosen: { 'solver.transmission.p': [p, p] } }]);
  expect(read('sweep.svg')).toContain(`automatic: ${p}`);
});

test('writes nothing if every point is refused', async () => {
  const { code, stderr, path } = await sweep(SQUARE, '--over', 'solver.overlpa=[1, 2]');
  expect([code, existsSync(path(''))]).toEqual([2, false]);
  expect(stderr).toMatch(/--over: solver.overlpa.*Did you mean "overlap"/s);
});

test('says how to name the condition whose parameter is swept', async () => {
  const { stderr } = await sweep(DECAY, '--over', 'solver.transmission.p=[1]');
  expect(stderr).toContain('--set solver.transmission=robin');
});

test('makes a grid of any YAML values', () => {
  const swept = readSwept(['a."b.c"=[.inf, null, "true"]', 'd=[{ type: robin, p: "max(1, 2)" }]']);
  expect(settingsOf(swept).map((setting) => overridesOf(swept, setting))).toEqual(
    ['.inf', 'null', '"true"'].map((value) => [`a."b.c"=${value}`, 'd={ type: robin, p: "max(1, 2)" }']),
  );
});

test.each([
  [['a=3'], 'not a list'],
  [['a=[]'], 'not a list'],
  [['a=[1]', 'a=[2]'], 'would replace it'],
  [['a.b=[1]', 'a=[2]'], 'would replace it'],
])('refuses %j', (over, message) => {
  expect(() => readSwept(over)).toThrow(message);
});
