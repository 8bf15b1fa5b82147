import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { fromTriplets, readMatrixMarketVector, solveMatrix } from '../dist/index.js';
import { folderWith, schwarz } from './schwarz.js';

const banner = (form) => `%%MatrixMarket matrix ${form} general\n`;
const FILES = {
  'real.mtx': `${banner('coordinate real')}2 2 3\n1 1 2\n1 2 1\n2 2 4\n`,
  'complex.mtx': `${banner('coordinate complex')}2 2 2\n1 1 0 1\n2 2 1 1\n`,
  'singular.mtx': `${banner('coordinate real')}2 2 4\n1 1 1\n1 2 2\n2 1 2\n2 2 4\n`,
  'b.mtx': `${banner('array real')}2 1\n4\n8\n`,
  'complex-b.mtx': `${banner('array complex')}2 1\n4 1\n8 4\n`,
  'long-b.mtx': `${banner('array real')}3 1\n1\n2\n3\n`,
  'x.mtx': 'earlier',
};

describe('schwarz solve', () => {
  it.each([
    ['real.mtx', [], [3 / 8, 1 / 4]],
    ['real.mtx', ['--rhs', 'complex-b.mtx'], [1, 0, 2, 1]],
    ['complex.mtx', ['--rhs', 'b.mtx'], [0, -4, 4, -4]],
  ])('solves %s %j', async (matrix, flags, x) => {
    const folder = folderWith(FILES);
    const { json } = await schwarz(folder, 'solve', matrix, ...flags, '--out', 'x.mtx', '--json');
    expect(json).toMatchObject({ converged: true, unknowns: 2, solutionNorm: expect.closeTo(Math.hypot(...x), 12) });
    const { values } = readMatrixMarketVector(readFileSync(join(folder, 'x.mtx')));
    expect([...values]).toEqual(x.map((part) => expect.closeTo(part, 12)));
  });

  it.each([
    [['real.mtx', '--rhs', 'long-b.mtx'], 2, /long-b.mtx: .*3 entries, but the matrix has 2 rows/],
    [['b.mtx'], 2, /not square/],
    [['singular.mtx'], 3, /singular/],
  ])('fails on %j, and keeps the earlier solution', async (args, exitCode, message) => {
    const folder = folderWith(FILES);
    const { code, json, stderr } = await schwarz(folder, 'solve', ...args, '--out', 'x.mtx', '--json');
    expect([code, json.converged]).toEqual([exitCode, false]);
    expect(stderr).toMatch(message);
    expect(readFileSync(join(folder, 'x.mtx'), 'utf8')).toBe('earlier');
  });

  it('inspects a matrix', async () => {
    const { json } = await schwarz(folderWith(FILES), 'inspect', 'real.mtx', '--json');
    expect(json).toMatchObject({ rows: 2, columns: 2, nonzeros: 3, frobenius: expect.closeTo(Math.sqrt(21), 12) });
  });
});

it('solves a matrix on workers from a program', async () => {
  const n = 200;
  const entries = Array.from({ length: n }, (_, i) => [-1, 0, 1].map((step) => [i, i + step, step ? -1 : 2]));
  const matrix = fromTriplets(entries.flat().filter(([, j]) => j >= 0 && j < n));
  const { solution, summary } = await solveMatrix(matrix, { workers: 2, solver: { method: 'ras', subdomains: 4 } });
  expect(summary).toMatchObject({ workers: 2, subdomains: 4 });
  solution.values.forEach((x, i) => expect(x / (((i + 1) * (n - i)) / 2)).toBeCloseTo(1, 5));
});

const corpus = process.env.SCHWARZ_CORPUS;
const { matrices = [], forms = [] } = corpus ? JSON.parse(readFileSync(join(corpus, 'expected.json'), 'utf8')) : {};
const square = [...matrices, ...forms].filter(({ values }) => values?.shape && values.shape[0] === values.shape[1]);

describe.skipIf(!corpus)('the corpus in SCHWARZ_CORPUS', () => {
  it('has square matrices', () => expect(square.length).toBeGreaterThan(0));

  it.each(square)('$file', async ({ file, values }) => {
    const { code, json } = await schwarz(corpus, 'solve', file, '--json');
    expect([code, json.converged]).toEqual(values.singular ? [3, false] : [0, true]);
    if (values.singular) return;
    expect(json.residual).toBeLessThanOrEqual(1e-8);
    const allowed = Math.min(1e-4, values.cond1 * Math.max(json.residual, values.residual)) + 1e-10;
    expect(Math.abs(json.solutionNorm / values.x_norm2 - 1)).toBeLessThan(allowed);
  });
});
