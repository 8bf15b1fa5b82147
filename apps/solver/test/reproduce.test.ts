import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, schwarz } from './schwarz.js';

test('recomputes one paper, prints each check beside its origin, and draws its figures', async () => {
  const name = 'gander-kwok-cross-points';
  const folder = folderWith();
  const { code, json } = await schwarz(folder, 'reproduce', name, '--json', '--out', 'figures');
  expect(code).toBe(0);
  expect(json.papers).toMatchObject([{ name, differences: expect.any(Array) }]);
  expect(json.papers[0].checks.length).toBeGreaterThan(0);
  for (const check of json.papers[0].checks) {
    expect(check).toMatchObject({
      what: expect.any(String),
      expected: expect.any(Number),
      origin: expect.stringMatching(/^(published|exact|independent)$/),
      computed: expect.any(Number),
      tolerance: expect.any(Number),
      pass: true,
    });
  }

  const read = (file) => readFileSync(join(folder, 'figures', name, file), 'utf8');
  expect(json.files).toContain(join('figures', name, 'residuals.svg'));
  expect(read('residuals.svg')).toMatch(/^<svg .*Table 5.*weighted, published/s);
  const { what, computed, expected } = json.papers[0].checks.find((one) => one.what.endsWith('residual at step 20'));
  const curve = /Table 5, (.*):/.exec(what)[1];
  const drawn = (series) => Math.log10(Number(read('residuals.csv').split(`"${series}",20,`)[1].split('\n')[0]));
  expect([drawn(curve), drawn(`${curve}, published`)]).toEqual([computed, expected]);
}, 120_000);

test('suggests the paper that a misspelt name is near', async () => {
  const { code, stderr } = await schwarz(folderWith(), 'reproduce', 'gander-kwok-crosspoints');
  expect(code).toBe(2);
  expect(stderr).toContain('Did you mean "gander-kwok-cross-points"');
});
