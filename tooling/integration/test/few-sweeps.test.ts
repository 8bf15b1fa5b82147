import { defaultRegistry, solveSystem } from '@schwarzkit/cases';
import { march } from '@schwarzkit/coupling';
import { assemble, lagrange, linearProblem } from '@schwarzkit/discretization';
import { box } from '@schwarzkit/mesh';
import { singleRank } from '@schwarzkit/parallel';
import { launch } from '@schwarzkit/parallel/node';
import { decompose, fewSweeps, stepSweep } from '@schwarzkit/schwarz';
import { multiply } from '@schwarzkit/linalg';
import { backwardEuler, bdf2, crankNicolson, sdirk } from '@schwarzkit/time-integrators';
import { fileURLToPath } from 'node:url';
import { readCaseFile } from 'schwarzkit';
import { beforeAll, describe, expect, test } from 'vitest';
import runAll, { solverOf } from './programs/few-sweeps.js';
import { coupled, elements } from './support/coupled.js';

const cube = (cells) => box({ min: cells.map(() => 0), max: cells.map(() => 1), cells });
const sweeping = (options, rest) => ({ method: { type: 'few-sweeps', ...options }, subdomains: 4, ...rest });

const exact = ([x, y, z], t) => (1 + x + 2 * y - z) * Math.sin(4 * t);

function heated(settings, { mesh = cube([8, 8]), degree = 1, integrator = bdf2(), steps = 16 } = {}) {
  const [reports, warnings] = [[], []];
  const listeners = {
    onSolved: (report) => reports.push(report),
    onProgress: ({ warning }) => warning && warnings.push(warning),
  };
  const plate = {
    ...{ mesh, integrator, runEnd: 1, discretization: elements(degree) },
    options: { diffusivity: 0.2, source: (x, { t }) => 4 * exact(x, t + Math.PI / 8) },
    boundaries: { '*': { dirichlet: (x, { t }) => exact(x, t) } },
    solver: settings && (() => solverOf(settings, listeners)),
  };
  const { participants, coupling } = coupled({ plate }, []);
  const run = (from, end = 1) => march(coupling, { end, window: 1 / steps, from });
  const state = () => participants[0].current.state;
  return { reports, warnings, coupling, run, state, counts: participants[0].counts };
}

/** The largest difference at the end between a swept run and an undivided one. */
function departure(settings, options) {
  const [swept, whole] = [settings, undefined].map((solver) => {
    const { run, state, coupling } = heated(solver, options);
    run();
    coupling.dispose();
    return state();
  });
  return Math.max(...swept.map((u, i) => Math.abs(u - whole[i])));
}

test.each([
  ['averaged', 'previous', 'none', { integrator: backwardEuler(), mesh: cube([24]) }, 1],
  ['averaged', 'extrapolated', 'linear', { integrator: bdf2() }, 2],
  ['restricted', 'extrapolated', 'auto', { integrator: crankNicolson(), degree: 2, mesh: cube([5, 5]) }, 2],
  // The aggregates change with the step, and the error's constant with them, so the order shows over a wider range.
  ['restricted', 'previous', 'aggregation', { integrator: crankNicolson(), finer: 16 }, 2],
  ['weighted', 'extrapolated', 'none', { integrator: bdf2(), mesh: cube([4, 4, 3]) }, 2],
  ['restricted', 'extrapolated', 'none', { integrator: sdirk() }, 2],
])(
  '%s sweeps from the %s level, coarse space %s, approach undivided steps at their order',
  (variant, from, coarse, { finer = 4, ...run }, order) => {
    const [long, short] = [8, 8 * finer].map((steps) =>
      departure(sweeping({ variant, from }, { coarse }), { ...run, steps }),
    );
    expect(Math.log(long / short) / Math.log(finer)).toBeGreaterThan(order - 0.3);
  },
);

test('only a first step that cannot extrapolate is solved to the tolerance, and one matrix serves all', () => {
  const reasons = ['extrapolated', 'previous'].map((from) => {
    const { run, reports, counts } = heated(sweeping({ sweeps: 2, from }), { integrator: crankNicolson(), steps: 3 });
    run();
    expect(counts).toEqual({ solves: 3, setUps: 1 });
    expect(reports.slice(1).map(({ iterations }) => iterations)).toEqual([2, 2]);
    return reports.map(({ reason }) => reason);
  });
  expect(reasons).toEqual([
    ['tolerance', 'stopped', 'stopped'],
    ['stopped', 'stopped', 'stopped'],
  ]);
});

test('a run that is saved and restored extrapolates as before', () => {
  const [before, after] = [0, 1].map(() => heated(sweeping({ sweeps: 2 }), { integrator: crankNicolson() }));
  const half = before.run(undefined, 0.5);
  after.coupling.restore(before.coupling.save());
  for (const { run } of [before, after]) run(half);
  expect(after.state()).toEqual(before.state());
});

test('one odd sweep under Crank-Nicolson is warned of, and stopped long before it overflows', () => {
  const settings = sweeping({ sweeps: 1 }, { coarse: 'none' });
  const { run, warnings } = heated(settings, { integrator: crankNicolson(), mesh: cube([40]), steps: 40 });
  expect(run).toThrow(/From t = .*Domain "plate".*unstable/);
  expect(warnings).toEqual([expect.stringMatching(/odd number/)]);
});

describe('one system', () => {
  const problem = linearProblem(lagrange(cube([6, 6]), { degree: 2 }), {
    bilinear: (u, v) => 50 * u.value * v.value + u.grad[0] * v.grad[0] + u.grad[1] * v.grad[1],
    linear: (v, { x }) => x[0] * v.value,
  });
  const { matrix, rhs } = assemble(problem);

  test('the last step reports its true residual', () => {
    const parts = decompose(problem, { subdomains: 3, partition: 'graph' });
    const step = { start: 0.9, end: 1, runEnd: 1, order: 1, undamped: false };
    const { solution, report } = fewSweeps(parts, stepSweep(parts, 'weighted'), { sweeps: 2 }).solve({ step });
    const residual = multiply(matrix, solution).map((value, i) => value - rhs[i]);
    expect(report).toMatchObject({ converged: false, reason: 'stopped' });
    expect(report.residual).toBeCloseTo(Math.hypot(...residual) / Math.hypot(...rhs), 12);
    parts.dispose();
  });

  test.each(['averaged', 'restricted', 'weighted'])(
    '%s sweeps solve a steady matrix to the tolerance, and say so',
    (variant) => {
      const { report } = solveSystem({ matrix, rhs }, sweeping({ variant }), { registry: defaultRegistry() });
      expect(report.residual).toBeLessThan(1e-8);
      expect(report.choices).toContainEqual(
        expect.objectContaining({ what: 'method.sweeps', value: 'to the tolerance' }),
      );
    },
  );

  test('no sweeps at all are refused', () => {
    expect(() => solveSystem({ problem }, sweeping({ sweeps: 0 }), { registry: defaultRegistry() })).toThrow(/sweeps/);
  });
});

describe('on one and two workers', () => {
  const SMALL = {
    'warming-bracket': ['time.end=0.15', 'output.every=2'],
    'stirred-tank': ['domains.tank.mesh.box.cells=[12, 12]', 'time.end=0.4'],
  };
  let one, two;
  beforeAll(async () => {
    const fileOf = (name) => fileURLToPath(new URL(`../../../examples/${name}.yaml`, import.meta.url));
    const read = Object.entries(SMALL).map(([name, set]) => readCaseFile(fileOf(name), { set }));
    const data = (await Promise.all(read)).map((file) => file.case);
    one = runAll(singleRank(), data);
    [two] = await launch(new URL('./programs/few-sweeps.js', import.meta.url), { workers: 2, data });
  });

  test.each([
    [0, 'bracket', 'temperature'],
    [1, 'tank', 'u'],
  ])('example %i has one answer, writes a series, and does not claim a tolerance', (k, domain, field) => {
    const [alone, shared] = [one, two].map(({ runs }) => runs[k].summary);
    expect(shared).toMatchObject({ converged: false, reason: 'stopped', iterations: alone.iterations });
    expect(shared.residual / alone.residual).toBeCloseTo(1, 4);
    expect(shared.domains[domain][field].l2Norm / alone.domains[domain][field].l2Norm).toBeCloseTo(1, 10);
    expect(two.runs[k].files).toContain('solution.pvd');
  });

  test('a sweep talks only to neighbours', () => {
    for (const calls of two.sweeps) expect(Object.keys(calls)).toEqual(['exchange']);
  });

  test('between the set-up and the last step, a step reduces nothing, and gathers the state once', () => {
    for (const steps of two.steps) {
      for (const calls of steps.slice(2, -1)) expect(calls).toEqual({ exchange: expect.any(Number), allGather: 1 });
      expect(steps.at(-1).allReduce).toBeGreaterThan(0);
    }
  });
});
