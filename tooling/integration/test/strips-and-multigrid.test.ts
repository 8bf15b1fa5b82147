import { checkSolver, defaultRegistry } from '@schwarzkit/cases';
import { singleRank } from '@schwarzkit/parallel';
import { launch } from '@schwarzkit/parallel/node';
import { fileURLToPath } from 'node:url';
import { runCaseFile } from 'schwarzkit';
import { expect, test } from 'vitest';
import solveAll from './programs/solve-all.js';
import { problems, systemOf } from './programs/systems.js';

const bracket = fileURLToPath(new URL('../../../examples/bracket.yaml', import.meta.url));
const refined = 'domains.bracket.mesh={ file: meshes/two_material_bracket.msh, refine: 1 }';

test.each([
  ['strips', ['solver.method=strips']],
  ['multigrid', [refined, 'solver={ method: { type: multigrid, operator: rediscretized }, tolerance: 1.0e-10 }']],
])('%s solves the bracket, in about as many steps on two workers as on one', async (_, set) => {
  const one = await runCaseFile(bracket, { set, workers: 1, verify: true });
  const two = await runCaseFile(bracket, { set, workers: 2 });
  const [first, second] = [one, two].map(({ domains }) => domains.bracket.temperature);
  expect(one.verify.distance).toBeLessThan(1e-8);
  expect(second.l2Norm / first.l2Norm).toBeCloseTo(1, 8);
  expect(second.probes.joint).toBeCloseTo(first.probes.joint, 6);
  expect(Math.abs(one.iterations - two.iterations)).toBeLessThanOrEqual(2);
});

test('jumps, flow, waves, a solid and a rod get the direct answer on two ranks', async () => {
  const strips = (options = {}) => ({ type: 'strips', strips: 7, ...options });
  const geometric = (options = {}) => ({ type: 'multigrid', coarsening: 'geometric', coarsest: 100, ...options });
  const on = (names, variants) => names.flatMap((name) => variants.map((settings) => ({ name, settings })));
  const all = Object.keys(problems);
  const jobs = [
    ...on(['jump', 'flow'], [{ method: strips() }]),
    ...on(['waves'], [{ method: strips() }]).map((job) => ({ ...job, bare: true })),
    ...on(['solid'], [{ method: strips({ every: 2, thinning: 2 }), krylov: 'cg' }]),
    ...on(['waves'], [{ method: geometric({ operator: 'rediscretized' }) }]),
    ...on(
      ['jump'],
      [{ method: geometric({ cycle: 'additive' }) }, { method: 'oras', subdomains: 5, coarse: 'nested' }],
    ),
    ...on(
      ['rod'],
      [
        { method: strips({ strips: 2 }) },
        { method: strips({ schedule: true }) },
        { method: strips({ sweep: 'additive' }) },
        { method: geometric({ pre: 'f', post: 'f' }) },
        ...['as', 'ras'].map((method) => ({ method, subdomains: 5, coarse: 'nested' })),
        { method: 'ms', subdomains: 5, coarse: { type: 'nested', operator: 'rediscretized' }, correction: 'repeated' },
      ],
    ),
  ].map((job) => ({ ...job, settings: { ...job.settings, tolerance: 1e-10 } }));

  const [results] = await launch(new URL('./programs/solve-all.js', import.meta.url), { workers: 2, data: jobs });
  const alone = solveAll(singleRank(), jobs);
  const direct = solveAll(singleRank(), on(all, [{ method: 'direct' }]));
  const largest = (values) => Math.max(...values.map(Math.abs));
  results.forEach(({ error, solution, report }, k) => {
    const job = JSON.stringify(jobs[k]);
    expect(error ?? alone[k].error, job).toBeUndefined();
    const exact = direct[all.indexOf(jobs[k].name)].solution;
    expect(largest(solution.map((value, i) => value - exact[i])) / largest(exact), job).toBeLessThan(1e-6);
    // Relaxation stops at a rank's edge, so only multigrid may feel the ranks.
    if (jobs[k].settings.method.type === 'multigrid') return;
    expect(Math.abs(report.iterations - alone[k].report.iterations), job).toBeLessThanOrEqual(1);
  });
});

test.each([
  ['jump', { method: { type: 'multigrid', pre: 'f', post: 'f' }, krylov: 'cg' }, /not the mirror image/],
  ['jump', { method: { type: 'multigrid', cycle: 'additive', post: '' }, krylov: 'cg' }, /not the mirror image/],
  ['jump', { method: { type: 'multigrid', cycle: 'additive' }, krylov: 'none' }, /overshoots/],
  ['jump', { method: { type: 'multigrid', pre: '' } }, /Without any smoothing/],
  ['jump', { method: { type: 'multigrid', coarsening: 'algebraic', operator: 'rediscretized' } }, /no mesh/],
  ['flow', { method: { type: 'multigrid', coarsening: 'geometric' } }, /needs a refined mesh/],
  ['flow', { method: 'as', coarse: 'nested' }, /needs a refined mesh/],
  ['jump', { method: { type: 'strips', sweep: 'forward' }, krylov: 'cg' }, /not symmetric/],
  ['flow', { method: { type: 'strips', sweep: 'symmetric' } }, /needs a symmetric matrix/],
  ['jump', { method: { type: 'strips', sweep: 'additive' }, krylov: 'none' }, /does not converge/],
  ['jump', { method: { type: 'strips', schedule: true }, krylov: 'gmres' }, /absolute tolerances/],
  ['jump', { method: { type: 'strips', thinning: 2 }, coarse: 'none' }, /coarse-fine space/],
  ['jump', { method: { type: 'strips', strips: 4 }, subdomains: 4 }, /one number of subdomains/],
  ['jump', { method: { type: 'strips', layers: ['clay'] } }, /clay/],
])('on %s, %j is refused', (name, settings, reason) => {
  expect(() => checkSolver(settings, defaultRegistry(), systemOf(name, false))).toThrow(reason);
});
