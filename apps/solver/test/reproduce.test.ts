import { expect, test } from 'vitest';
import { folderWith, schwarz } from './schwarz.js';

test('recomputes one paper, and prints each check beside its origin', async () => {
  const name = 'gander-kwok-cross-points';
  const { code, json } = await schwarz(folderWith(), 'reproduce', name, '--json');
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
}, 120_000);

test('suggests the paper that a misspelt name is near', async () => {
  const { code, stderr } = await schwarz(folderWith(), 'reproduce', 'gander-kwok-crosspoints');
  expect(code).toBe(2);
  expect(stderr).toContain('Did you mean "gander-kwok-cross-points"');
});
