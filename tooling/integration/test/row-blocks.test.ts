import { factorize } from '@schwarzkit/linalg';
import { launch } from '@schwarzkit/parallel/node';
import { traitsOf } from '@schwarzkit/schwarz';
import { beforeAll, describe, expect, test } from 'vitest';
import { edgesOf, wholeSystem } from './programs/row-blocks.js';

const RANKS = 3;
const [plain, shuffled, windy] = [[24], [24, { stride: 227 }], [24, { wind: 2 }]];

const solves = [
  [plain, { method: 'as', subdomains: 8, coarse: 'geneo' }],
  [plain, { method: 'ms', subdomains: 12, levels: 3, start: { random: 3 } }],
  [plain, { method: 'oas', subdomains: 2 }],
  [plain, { method: 'few-sweeps', subdomains: 6, partition: 'bands' }],
  [shuffled, { method: 'ras', subdomains: 7, overlap: 2 }],
  [shuffled, { method: { type: 'multigrid', coarsest: 10 } }],
  [windy, { method: { type: 'multigrid', coarsening: 'classical', coarsest: 10 } }],
  [windy, { method: 'oras', subdomains: 4 }],
  ['waves', { method: 'ras', subdomains: 6 }],
  ['waves', {}],
  ['solid', { method: { type: 'multigrid', coarsest: 30 } }],
  [[2], { method: 'as', subdomains: 3 }],
  [plain, { subdomains: 4, maxIterations: 2 }],
].map(([name, settings]) => ({ name, settings: { ...settings, tolerance: 1e-10 } }));

const FAULTS = {
  rhs: /rhs: It has 576 numbers on rank 2, whose rows need 384/,
  columns: /576 rows in all, but rank 2 has 577 columns/,
  value: /rank 2.*is NaN/,
  modes: /0 vectors on rank 0, but 1 on rank 2/,
  gap: /Part 1 is empty/,
};

const jobs = {
  ...Object.fromEntries(
    solves.flatMap((job, k) => ['whole', 'scattered', 'blocks'].map((way) => [`${way} ${k}`, { ...job, way }])),
  ),
  ...Object.fromEntries(
    Object.keys(FAULTS).map((fault) => [fault, { way: 'faulty', name: plain, settings: { fault } }]),
  ),
  ...Object.fromEntries(['flow', 'waves', 'solid'].map((name) => [name, { way: 'traits', name }])),
  robin: { way: 'scattered', name: windy, settings: { method: 'oras', subdomains: 2, coarse: 'none' } },
  robinAlone: { way: 'alone', name: windy, settings: { method: 'oras', subdomains: 2, coarse: 'none' } },
  given: { way: 'given', name: plain, settings: { subdomains: 9 } },
  givenWhole: { way: 'given', name: plain, settings: { subdomains: 9, whole: true } },
  strips: { way: 'blocks', name: plain, settings: { method: 'strips', tolerance: 1e-10, start: { random: 1 } } },
  rcm: { way: 'scattered', name: shuffled, settings: { method: 'ms', subdomains: 4, partition: 'rcm' } },
  rcmBlocks: { way: 'blocks', name: shuffled, settings: { method: 'ms', subdomains: 4, partition: 'rcm' } },
  short: { way: 'blocks', name: plain, settings: { method: 'ras', subdomains: 8, maxIterations: 2 } },
  shortAlone: { way: 'blocks', name: plain, settings: { method: 'strips', maxIterations: 1 } },
};

/** By job, what each rank got. */
const got = {};

beforeAll(async () => {
  const program = new URL('./programs/row-blocks.js', import.meta.url);
  const ranks = await launch(program, { workers: RANKS, data: Object.values(jobs) });
  Object.keys(jobs).forEach((key, k) => (got[key] = ranks.map((results) => results[k])));
});

function expectSolved(key, tolerance = 1e-7) {
  const { matrix, rhs } = wholeSystem(jobs[key].name);
  const factors = factorize(matrix);
  const exact = factors.solve(rhs).solution;
  factors.dispose();
  expect(got[key].map(({ error }) => error)).toEqual(new Array(RANKS).fill(undefined));
  const joined = got[key].flatMap(({ solution }) => [...solution]);
  expect(joined.length).toBe(exact.length);
  const error = Math.hypot(...exact.map((value, i) => value - joined[i]));
  expect(error / Math.hypot(...exact)).toBeLessThan(tolerance);
}

describe.each(solves.map(({ name, settings }, k) => [name, settings, k]))('%j, %j', (_, __, k) => {
  test('scattered from rank 0, it takes the method and the iterations of the whole matrix', () => {
    expectSolved(`scattered ${k}`);
    const [{ report: whole }] = got[`whole ${k}`];
    for (const { report } of got[`scattered ${k}`]) {
      expect([report.method, report.iterations]).toEqual([whole.method, whole.iterations]);
    }
  });

  test('in uneven blocks, some of them empty, each rank gets its rows', () => {
    expectSolved(`blocks ${k}`);
    expect(got[`blocks ${k}`][0].solution).toHaveLength(0);
    expect(got[`blocks ${k}`][0].subdomains).toBe(got[`whole ${k}`][0].subdomains);
  });
});

test('a given partition moves the rows, and iterates as on the whole matrix', () => {
  expectSolved('given', 1e-6);
  expect(got.given[0].report.history).toEqual(got.givenWhole[0].report.history);
});

test('every rank, even one with no subdomain, reports the range of parameters that one rank alone would', () => {
  const parameters = ({ report }) => report.choices.filter(({ what }) => what.startsWith('transmission.'));
  const alone = parameters(got.robinAlone[0]);
  expect(alone).not.toEqual([]);
  for (const result of got.robin) expect(parameters(result)).toEqual(alone);
});

test('a method that needs the whole matrix runs on one rank', () => expectSolved('strips'));

test('an ordering of the whole matrix is made before it is scattered, and refused after', () => {
  expectSolved('rcm', 1e-6);
  for (const { error } of got.rcmBlocks) expect(error).toMatch(/No rank has the whole matrix to order/);
});

test.each(['flow', 'waves', 'solid'])('the blocks of %s agree on the traits of the whole', (name) => {
  for (const { report } of got[name]) expect(report).toEqual(traitsOf(wholeSystem(name).matrix));
});

test.each(['short', 'shortAlone'])('a failed solve leaves each rank its rows of the last iterate: %s', (key) => {
  const edges = edgesOf(576, RANKS);
  got[key].forEach(({ report, solution }, rank) => {
    expect(report.reason).toBe('max-iterations');
    expect(solution).toHaveLength(edges[rank + 1] - edges[rank]);
  });
});

test.each(Object.entries(FAULTS))("one rank's bad %s is refused on all", (fault, message) => {
  for (const { error } of got[fault]) expect(error).toMatch(message);
});
