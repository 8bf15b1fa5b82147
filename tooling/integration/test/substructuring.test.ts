import { defaultRegistry, solveSystem } from '@schwarzkit/cases';
import { singleRank } from '@schwarzkit/parallel';
import { launch } from '@schwarzkit/parallel/node';
import { fileURLToPath } from 'node:url';
import { runCaseFile } from 'schwarzkit';
import { expect, test } from 'vitest';
import solveAll from './programs/solve-all.js';
import { systemOf } from './programs/systems.js';

const bracket = fileURLToPath(new URL('../../../examples/bracket.yaml', import.meta.url));

test.each([
  [['solver.method=bddc']],
  [['solver.method=trace-averaging', 'solver.subdomains=2', 'domains.bracket.discretization.type=carey']],
])('the bracket with %j has the direct answer on one and two workers', async (set) => {
  const one = await runCaseFile(bracket, { set, workers: 1, verify: true });
  const two = await runCaseFile(bracket, { set, workers: 2 });
  const [alone, shared] = [one, two].map(({ domains }) => domains.bracket.temperature);
  expect(one.verify.distance).toBeLessThan(1e-8);
  expect(shared.l2Norm).toBeCloseTo(alone.l2Norm, 7);
  expect(shared.probes.joint).toBeCloseTo(alone.probes.joint, 7);
  expect(two.iterations).toBe(one.iterations);
});

test('every variant takes the same course on three ranks, even with fewer subdomains', async () => {
  const jobs = [
    {
      name: 'solid',
      settings: { method: { type: 'bddc', scaling: 'deluxe', constraints: ['vertex'] }, subdomains: 5 },
    },
    { name: 'jump', settings: { method: 'bddc', subdomains: 2, krylov: 'none' } },
    { name: 'rod', settings: { method: 'trace-averaging', subdomains: 4 } },
  ];
  const alone = solveAll(singleRank(), jobs);
  const [shared] = await launch(new URL('./programs/solve-all.js', import.meta.url), { workers: 3, data: jobs });
  jobs.forEach(({ name }, k) => {
    const [{ solution }] = solveAll(singleRank(), [{ name, settings: { method: 'direct' } }]);
    const size = Math.max(...solution.map(Math.abs));
    for (const run of [alone[k], shared[k]]) {
      expect(run.error).toBeUndefined();
      expect(Math.max(...run.solution.map((value, i) => Math.abs(value - solution[i])))).toBeLessThan(1e-6 * size);
    }
    expect(Math.abs(shared[k].report.iterations - alone[k].report.iterations)).toBeLessThanOrEqual(1);
  });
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
