import { singleRank } from '@schwarzkit/parallel';
import { launch } from '@schwarzkit/parallel/node';
import { beforeAll, describe, expect, test } from 'vitest';
import solveAll from './programs/solve-all.js';
import { problems } from './programs/systems.js';

const cut = { subdomains: 5, tolerance: 1e-10 };
const variants = [
  { method: 'as', ...cut },
  { method: 'as', ...cut, overlap: 0, coarse: 'none' },
  { method: 'ras', ...cut, overlap: 2, coarse: 'near-null-space', correction: 'additive' },
  { method: 'oras', ...cut },
  { method: 'oras', ...cut, coarse: 'aggregation', start: { random: 3 } },
  { method: 'oras', ...cut, subdomains: 2 },
  { method: 'ms', ...cut },
  { method: 'oms', ...cut, local: { type: 'ilu', level: 2 } },
  { method: { type: 'multigrid', coarsest: 30 }, tolerance: 1e-10 },
];
const jobs = Object.keys(problems)
  .flatMap((name) => [false, true].flatMap((bare) => variants.map((settings) => ({ name, bare, settings }))))
  .filter(({ name, settings }) => name !== 'waves' || settings.subdomains)
  .concat(
    {
      name: 'jump',
      bare: false,
      settings: { method: { type: 'multigrid', coarsening: 'classical', coarsest: 30 }, tolerance: 1e-10 },
    },
    { name: 'waves', bare: true, settings: { method: 'ras', ...cut, coarse: 'classical' } },
  );

const program = new URL('./programs/solve-all.js', import.meta.url);
const runs = {};
const direct = {};

beforeAll(async () => {
  for (const name of Object.keys(problems)) {
    [direct[name]] = solveAll(singleRank(), [{ name, settings: { method: 'direct' } }]);
  }
  for (const workers of [1, 3]) runs[workers] = await launch(program, { workers, data: jobs });
});

function distance(a, b) {
  const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return largest(a.map((value, i) => value - b[i])) / largest(b);
}

describe.each(jobs.map((job, k) => [job.name, job.bare ? 'bare' : 'meshed', job.settings, k]))(
  '%s, %s, %j',
  (name, kind, settings, k) => {
    test('gives the direct answer on one rank and on each of three', () => {
      for (const results of [...runs[1], ...runs[3]]) {
        expect(results[k].error).toBeUndefined();
        expect(distance(results[k].solution, direct[name].solution)).toBeLessThan(1e-6);
      }
      for (const results of runs[3]) expect(results[k].solution).toEqual(runs[3][0][k].solution);
    });

    // Aggregates and relaxation sweeps stop at a rank's edge; subdomains do not depend on the ranks.
    if (runsAlike(name, settings, kind)) {
      test('takes as many iterations on three ranks as on one', () => {
        expect(Math.abs(runs[3][0][k].report.iterations - runs[1][0][k].report.iterations)).toBeLessThanOrEqual(1);
      });
    }
  },
);

/** Aggregation is also the default for a bare matrix, and for a jump in the coefficients. */
function runsAlike(name, { subdomains, coarse }, kind) {
  return subdomains && (coarse ? !['aggregation', 'classical'].includes(coarse) : kind === 'meshed' && name !== 'jump');
}

test('a failure reaches every rank, with its report', async () => {
  const job = { name: 'jump', settings: { method: 'ras', subdomains: 4, maxIterations: 2 } };
  for (const [{ error, report }] of await launch(program, { workers: 2, data: [job] })) {
    expect(error).toMatch(/2 iterations/);
    expect(report).toMatchObject({ converged: false, reason: 'max-iterations', method: 'ras + gmres' });
  }
});

test('auto falls back on all ranks together, and says so', async () => {
  const job = { name: 'jump', settings: { subdomains: 4, maxIterations: 2 } };
  for (const [{ solution, report }] of await launch(program, { workers: 2, data: [job] })) {
    expect(report.choices).toContainEqual({ what: 'fallback', value: 'direct', why: expect.stringMatching(/oras/) });
    expect(distance(solution, direct.jump.solution)).toBeLessThan(1e-10);
  }
});
