import { checkSolver, defaultRegistry, runCase } from '@schwarzkit/cases';
import { singleRank } from '@schwarzkit/parallel';
import { launch } from '@schwarzkit/parallel/node';
import { fileURLToPath } from 'node:url';
import { readCaseFile, runCaseFile } from 'schwarzkit';
import { expect, test } from 'vitest';
import solveAll from './programs/solve-all.js';
import { systemOf } from './programs/systems.js';

const bracket = fileURLToPath(new URL('../../../examples/bracket.yaml', import.meta.url));

test.each(['oas', 'robin-robin'])('%s solves the bracket alike on one worker and on two', async (method) => {
  const set = [`solver.method=${method}`];
  const one = runCase((await readCaseFile(bracket, { set })).case, { verify: true }).summary;
  const two = await runCaseFile(bracket, { set, workers: 2 });
  expect(one.verify.distance).toBeLessThan(1e-8);
  expect(two.residual).toBeLessThan(1e-10);
  expect(two.domains.bracket.temperature.l2Norm / one.domains.bracket.temperature.l2Norm).toBeCloseTo(1, 8);
  expect(Math.abs(one.iterations - two.iterations)).toBeLessThanOrEqual(1);
});

test('flow, waves, a solid and a rod get the direct answer on two ranks', async () => {
  const job = (name, settings, bare) => ({ name, bare, settings: { subdomains: 5, tolerance: 1e-10, ...settings } });
  const jobs = [
    job('flow', { method: 'robin-robin', krylov: 'none', start: { random: 1 } }),
    job('flow', { method: 'oas' }, true),
    job('waves', { method: 'robin-robin' }),
    job('waves', { method: 'oas', transmission: 'dirichlet' }),
    job('solid', { method: 'robin-robin' }),
    job('rod', { method: 'oas', subdomains: 1 }),
  ];
  const [results] = await launch(new URL('./programs/solve-all.js', import.meta.url), { workers: 2, data: jobs });
  const direct = solveAll(
    singleRank(),
    jobs.map(({ name }) => ({ name, settings: { method: 'direct' } })),
  );
  const largest = (values) => Math.max(...values.map(Math.abs));
  results.forEach(({ error, solution }, k) => {
    const job = JSON.stringify(jobs[k]);
    expect(error, job).toBeUndefined();
    const exact = direct[k].solution;
    expect(largest(solution.map((value, i) => value - exact[i])) / largest(exact), job).toBeLessThan(1e-6);
  });
});

test.each([
  [{ method: 'robin-robin' }, true, /bare matrix/],
  [{ method: 'robin-robin', overlap: 1 }, false, /without overlap/],
  [{ method: 'robin-robin', transmission: 'impedance' }, false, /complex problem/],
  [{ method: { type: 'robin-robin', crossPoints: -1 } }, false, /crossPoints/],
  [{ method: 'oas', krylov: 'cg' }, false, /not symmetric/],
  [{ method: 'oas', overlap: 0 }, true, /share no unknowns/],
])('%j is refused before any set-up', (settings, bare, message) => {
  expect(() => checkSolver(settings, defaultRegistry(), systemOf('rod', bare))).toThrow(message);
});
