import { test } from 'vitest';
import { SUITES } from './built-in.js';

for (const { name, checks } of SUITES) {
  for (const { id, title, run } of checks) if (id === 'workers') test(`${name}: ${title}`, run);
}
