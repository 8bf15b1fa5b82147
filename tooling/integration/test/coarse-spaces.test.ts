import { singleRank } from '@schwarzkit/parallel';
import { launch } from '@schwarzkit/parallel/node';
import { beforeAll, describe, expect, test } from 'vitest';
import solveAll from './programs/solve-all.js';

const cut = { subdomains: 6, tolerance: 1e-10 };
const variants = [
  { method: 'as', coarse: 'gdsw', correction: 'additive' },
  { method: 'oras', coarse: 'gdsw', correction: 'deflated' },
  { method: 'as', coarse: 'near-null-space', correction: 'balanced', levels: 3 },
];
const spectral = [
  { method: 'as', coarse: 'geneo', correction: 'additive' },
  { method: 'ras', coarse: 'geneo', correction: 'deflated' },
  { method: 'as', coarse: 'geneo', levels: 3 },
];
const names = ['jump', 'solid', 'flow', 'waves'];
const jobsOf = (name, bare, list) => list.map((settings) => ({ name, bare, settings: { ...cut, ...settings } }));
const jobs = [
  ...names.flatMap((name) => [false, true].flatMap((bare) => jobsOf(name, bare, variants))),
  ...['jump', 'solid'].flatMap((name) => jobsOf(name, false, spectral)),
  ...jobsOf('plain', true, spectral),
];

const runs = {};
const direct = {};

beforeAll(async () => {
  for (const name of [...names, 'plain'])
    [direct[name]] = solveAll(singleRank(), [{ name, settings: { method: 'direct' } }]);
  runs[1] = solveAll(singleRank(), jobs);
  [runs[2]] = await launch(new URL('./programs/solve-all.js', import.meta.url), { workers: 2, data: jobs });
});

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

describe.each(jobs.map((job, k) => [job.name, job.bare ? 'bare' : 'meshed', job.settings, k]))(
  '%s, %s, %j',
  (name, _, { levels }, k) => {
    test('gives the direct answer on one rank and on two', () => {
      const { solution: expected } = direct[name];
      for (const { error, solution } of [runs[1][k], runs[2][k]]) {
        expect(error).toBeUndefined();
        expect(largest(solution.map((value, i) => value - expected[i]))).toBeLessThan(1e-6 * largest(expected));
      }
    });

    // Each rank cuts its own share of a coarse level.
    if (levels) return;
    test('takes as many iterations on both', () => {
      expect(Math.abs(runs[1][k].report.iterations - runs[2][k].report.iterations)).toBeLessThanOrEqual(1);
    });
  },
);
