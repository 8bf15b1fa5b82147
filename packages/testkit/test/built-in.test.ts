import { defaultRegistry } from '@schwarzkit/cases';
import { describe, expect, test } from 'vitest';
import { SUITES } from './built-in.js';

// The checks on workers take ten times as long as the rest. They are in built-in.ranks.ts.
describe.each(SUITES)('$name', ({ checks }) => {
  for (const { id, title, run } of checks) if (id !== 'workers') test(title, run);
});

test('those are all of the built-in conditions', () => {
  const names = (list) => list.map(({ name }) => name).sort();
  expect(names(SUITES)).toEqual(names(defaultRegistry().all('transmission')));
});
