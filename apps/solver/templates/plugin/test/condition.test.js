import { transmissionSuite } from '@schwarzkit/testkit';
import { describe, it } from 'node:test';

const built = new URL('../dist/index.js', import.meta.url);

describe('my-condition, tuned', () => {
  for (const { title, run } of transmissionSuite(built, { invalid: [{ p: 0 }] })) it(title, run);
});

describe('my-condition, with its options given', () => {
  for (const { title, run } of transmissionSuite(built, { options: { p: 10, cells: 2 } })) it(title, run);
});
