import { transmissionSuite } from '@schwarzkit/testkit';
import { test } from 'node:test';

const module = new URL('./two-mode.js', import.meta.url);
for (const { title, run } of transmissionSuite(module, { invalid: [{ ratio: 1 }] })) test(title, run);
