import { defaultRegistry, solveSystem } from '@schwarzkit/cases';
import { singleRank } from '@schwarzkit/parallel';
import { launch } from '@schwarzkit/parallel/node';
import { fileURLToPath } from 'node:url';
import { readCaseFile } from 'schwarzkit';
import { beforeAll, expect, test } from 'vitest';
import solveAll from './programs/solve-all.js';
import runAll from './programs/substructuring.js';
import { systemOf } from './programs/systems.js';

const bracket = fileURLToPath(new URL('../../../examples/bracket.yaml', import.meta.url));
const overrides = [
  ['solver.method=bddc'],
  ['solver.method=trace-averaging', 'solver.subdomains=2', 'domains.bracket.discretization.type=carey'],
];
const jobs = [
  { name: 'solid', settings: { method: { type: 'bddc', scaling: 'deluxe', constraints: ['vertex'] }, subdomains: 5 } },
  { name: 'jump', settings: { method: 'bddc', subdomains: 2, krylov: 'none' } },
  { name: 'rod', settings: { method: 'bddc', subdomains: 1 } },
];

let one, two;
beforeAll(async () => {
  const cases = await Promise.all(overrides.map(async (set) => (await readCaseFile(bracket, { set })).case));
  one = runAll(singleRank(), { cases, jobs, verify: true });
  [two] = await launch(new URL('./programs/substructuring.js', import.meta.url), { workers: 2, data: { cases, jobs } });
});

test.each(overrides.map((set, k) => [set, k]))(
  'the bracket with %j has the direct answer on one and two workers',
  (_, k) => {
    const [alone, shared] = [one, two].map(({ summaries }) => summaries[k].domains.bracket.temperature);
    expect(one.summaries[k].verify.distance).toBeLessThan(1e-8);
    expect(shared.l2Norm).toBeCloseTo(alone.l2Norm, 7);
    expect(shared.probes.joint).toBeCloseTo(alone.probes.joint, 7);
    expect(two.summaries[k].iterations).toBe(one.summaries[k].iterations);
  },
);

test.each(jobs.map(({ name, settings }, k) => [name, settings, k]))('%s with %j does too', (name, _, k) => {
  const [{ solution }] = solveAll(singleRank(), [{ name, settings: { method: 'direct' } }]);
  const size = Math.max(...solution.map(Math.abs));
  for (const { answers } of [one, two]) {
    expect(answers[k].error).toBeUndefined();
    expect(Math.max(...answers[k].solution.map((value, i) => Math.abs(value - solution[i])))).toBeLessThan(1e-6 * size);
  }
  expect(Math.abs(two.answers[k].report.iterations - one.answers[k].report.iterations)).toBeLessThanOrEqual(1);
});

test.each([
  ['jump', true, { method: 'bddc' }, /bare matrix/],
  ['flow', false, { method: 'bddc' }, /symmetric system/],
  ['waves', false, { method: 'trace-averaging' }, /real system/],
  ['jump', false, { method: 'bddc', overlap: 1 }, /overlap: .*do not overlap/],
  ['jump', false, { method: { type: 'bddc', constraints: ['corner'] } }, /method\.constraints/],
  ['jump', false, { method: 'trace-averaging', subdomains: 9 }, /floats.*Use bddc/],
])('%s (bare: %s) with %j is refused', (name, bare, settings, reason) => {
  expect(() => solveSystem(systemOf(name, bare), settings, { registry: defaultRegistry() })).toThrow(reason);
});
