import { launch } from '@schwarzkit/parallel/node';
import { beforeAll, test } from 'vitest';
import { CASES, expectAsWhole } from './support/pieces.js';

/** The tests on MPI run all the cases. */
const NAMES = ['fewer subdomains than ranks', 'a nonlinear model', 'a contact', 'fixes its level', 'a probe outside'];

let ranks;
beforeAll(async () => {
  const data = Object.fromEntries(NAMES.map((name) => [name, CASES[name]]));
  ranks = await launch(new URL('./programs/pieces.js', import.meta.url), { workers: 3, data });
});

test.each(NAMES)('in pieces as whole: %s', (name) => expectAsWhole(name, ranks));
