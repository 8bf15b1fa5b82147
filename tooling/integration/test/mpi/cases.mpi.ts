import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMatrixMarketVector, runCaseFile } from 'schwarzkit';
import { expect, test } from 'vitest';
import { expectFields, expectHeatedPlate, total } from '../support/expected.js';
import { example, folderWith, schwarz } from './schwarz.js';

const HALVED = ['domains.left.time.step=0.01', 'domains.right.time.step=0.025'];

const CHECKS = {
  'wave-packet': (summary) => expectFields(summary, 'wave-packet', 1e-4),
  'heated-plate': expectHeatedPlate,
  'four-boxes': (summary) => expect(Math.abs(total(summary, 'h1Error') / 2.4936875 / 1.085e-3 - 1)).toBeLessThan(0.01),
  async multirate(summary) {
    const halved = await runCaseFile(example('multirate'), { workers: 1, set: HALVED });
    expect(total(summary, 'l2Error') / total(halved, 'l2Error')).toBeGreaterThan(3.4);
  },
};
for (const name of ['bracket', 'heat-sink', 'bracket-coupled', 'porous-bed', 'furnace-wall']) {
  CHECKS[name] = (summary) => expectFields(summary, name, 1e-5);
}

test.each(Object.keys(CHECKS))('%s on 2 and 3 ranks, as on threads', async (name) => {
  let threads;
  for (const ranks of [2, 3]) {
    const cwd = folderWith();
    const { code, json } = await schwarz(ranks, ['run', example(name), '--out', 'out'], { cwd });
    // Where `auto` makes a subdomain for each rank, only as many threads have the same ones.
    if (!threads || threads.subdomains !== json.subdomains)
      threads = await runCaseFile(example(name), { workers: ranks });
    expect([code, json.workers, json.subdomains]).toEqual([0, ranks, threads.subdomains]);
    await CHECKS[name](json);
    expect(Math.abs(json.iterations - threads.iterations)).toBeLessThanOrEqual(1);
    expect(JSON.parse(readFileSync(join(cwd, 'out/summary.json'), 'utf8')).domains).toEqual(json.domains);
  }
});

test.each([
  [2, 400, ['solver.method=ras', 'solver.subdomains=8']],
  [3, 400, ['solver.method=ras', 'solver.subdomains=2']],
  [3, 2, []],
])('solves on %i ranks a matrix of %i rows with %j', async (ranks, n, set) => {
  const entries = Array.from({ length: n }, (_, i) => [`${i + 1} ${i + 1} 2`, i > 0 ? `${i + 1} ${i} -1` : []]).flat(2);
  const banner = `%%MatrixMarket matrix coordinate real symmetric\n${n} ${n} ${entries.length}`;
  const cwd = folderWith({ 'A.mtx': [banner, ...entries, ''].join('\n') });
  const words = ['solve', 'A.mtx', '--out', 'x.mtx', ...set.flatMap((one) => ['--set', one])];
  expect(await schwarz(ranks, words, { cwd })).toMatchObject({ code: 0, json: { converged: true, workers: ranks } });
  const { values } = readMatrixMarketVector(readFileSync(join(cwd, 'x.mtx')));
  expect([...values]).toEqual(Array.from({ length: n }, (_, i) => expect.closeTo(((i + 1) * (n - i)) / 2, 2)));
});
