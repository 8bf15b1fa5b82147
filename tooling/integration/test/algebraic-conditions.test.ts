import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeMatrixMarket } from '@schwarzkit/io';
import { solve } from '@schwarzkit/linalg';
import { singleRank } from '@schwarzkit/parallel';
import { launch } from '@schwarzkit/parallel/node';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import solveAll from './programs/solve-all.js';
import { systemOf } from './programs/systems.js';

const oras = (options: object, settings: object) => ({
  method: 'oras',
  transmission: { type: 'algebraic', ...options },
  coarse: 'none',
  tolerance: 1e-10,
  ...settings,
});
const solveOne = (name: string, bare: boolean, settings: object) =>
  solveAll(singleRank(), [{ name, bare, settings }])[0];

function distance(a: Float64Array, b: Float64Array): number {
  return Math.hypot(...a.map((value, i) => value - b[i])) / Math.hypot(...b);
}

describe('on one rank and on two', () => {
  const jobs = [
    ...['waves', 'solid', 'rod'].map((name) => ({ name, bare: true, settings: oras({}, { subdomains: 5 }) })),
    { name: 'solid', bare: false, settings: oras({ block: 'pattern' }, { subdomains: 4 }) },
    { name: 'waves', bare: false, settings: oras({ block: 'scalar' }, { subdomains: 4, method: 'oms' }) },
    { name: 'jump', bare: false, settings: oras({ block: 'optimal', layers: 2 }, { subdomains: 7 }) },
    { name: 'flow', bare: true, settings: oras({ block: 'tridiagonal' }, { subdomains: 4, partition: 'rcm' }) },
    { name: 'flow', bare: true, settings: oras({ block: 'optimal' }, { subdomains: 3 }) },
  ];
  let onTwo;
  beforeAll(async () => {
    [onTwo] = await launch(new URL('./programs/solve-all.js', import.meta.url), { workers: 2, data: jobs });
  });

  test.each(jobs.map((job, k) => [job, k] as const))('%j gives the direct answer in as many steps', (job, k) => {
    const direct = solveOne(job.name, job.bare, { method: 'direct' });
    const onOne = solveOne(job.name, job.bare, job.settings);
    for (const { error, solution } of [onOne, onTwo[k]]) {
      expect(error).toBeUndefined();
      expect(distance(solution, direct.solution)).toBeLessThan(1e-6);
    }
    expect(Math.abs(onTwo[k].report.iterations - onOne.report.iterations)).toBeLessThanOrEqual(1);
  });
});

test.each(['jump', 'flow', 'waves', 'solid'])('optimal blocks on two colours solve %s in two plain steps', (name) => {
  const settings = oras({ block: 'optimal' }, { subdomains: 4, partition: 'rcm-odd-even', overlap: 1, krylov: 'none' });
  for (const bare of [true, false]) {
    expect(solveOne(name, bare, settings).report.iterations).toBeLessThanOrEqual(2);
  }
});

test('optimal blocks on a chain of p subdomains take p plain steps', () => {
  for (const subdomains of [3, 5]) {
    const settings = oras({ block: 'optimal' }, { subdomains, partition: 'rcm', overlap: 1, krylov: 'none' });
    expect(solveOne('rod', true, settings).report.iterations).toBe(subdomains);
  }
});

test('the default takes fewer steps than RAS with the same overlap', () => {
  const cut = { subdomains: 9, overlap: 1, coarse: 'none', tolerance: 1e-10 };
  const classical = solveOne('flow', true, { method: 'ras', ...cut }).report.iterations;
  expect(solveOne('flow', true, oras({}, cut)).report.iterations).toBeLessThan(classical);
});

test.each([
  [{ overlap: 0 }, /overlap: .*needs subdomains that overlap/],
  [{ krylov: 'cg' }, /CG is unsafe/],
  [{ method: 'oas' }, /"algebraic" needs overlapping blocks/],
  [{ transmission: { type: 'algebraic', gain: 0 } }, /transmission\.gain/],
])('%j is refused', (settings, reason) => {
  expect(solveOne('jump', false, oras({}, { subdomains: 4, ...settings })).error).toMatch(reason);
});

describe('from the command line', () => {
  const path = (relative: string) => fileURLToPath(new URL(`../../../${relative}`, import.meta.url));
  const folder = mkdtempSync(join(tmpdir(), 'algebraic-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  function schwarz(...words: string[]) {
    const command = [path('apps/solver/dist/cli.js'), ...words, '--json'];
    const { status, stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  test('a bare matrix is solved on two workers', () => {
    const file = join(folder, 'flow.mtx');
    const { matrix } = systemOf('flow', true);
    writeFileSync(file, writeMatrixMarket(matrix));
    const direct = solve(matrix, new Float64Array(matrix.rows).fill(1));
    const settings = ['--set', 'solver.method=oras', '--set', 'solver.transmission=algebraic'];
    const { solutionNorm } = schwarz('solve', file, ...settings, '--workers', '2');
    expect(solutionNorm / Math.hypot(...direct.solution)).toBeCloseTo(1, 6);
  });

  test('the example gives the direct answer for the bracket in two steps', () => {
    const { iterations, verify } = schwarz('run', path('examples/two-step-bracket.yaml'), '--out', folder, '--verify');
    expect(iterations).toBe(2);
    expect(verify.distance).toBeLessThan(1e-10);
  });
});
