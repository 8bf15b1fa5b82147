import { expect, test } from 'vitest';
import { violations } from '../src/violations.js';

const make = (name, dependencies = [], imports = []) => ({
  folder: `packages/${name}`,
  manifest: { name, exports: { '.': '' }, dependencies: Object.fromEntries(dependencies.map((one) => [one, '*'])) },
  imports: imports.map((specifier) => ({ file: `packages/${name}/src/a.ts`, specifier })),
});
const others = ['core', 'schwarz', 'transmission-a'].map((name) => make(name));

test('a package may use the rows above it', () => {
  expect(violations([...others, make('mesh', ['core'], ['core', './b.js'])])).toEqual([]);
});

test.each([
  [make('mesh', ['schwarz']), 'not in a row above'],
  [make('transmission-b', ['transmission-a']), 'not in a row above'],
  [make('transmission-b', ['schwarz']), 'depends on the engine'],
  [make('stray'), 'has no row'],
  [make('mesh', [], ['core']), 'is not a dependency'],
  [make('mesh', ['core'], ['core/src/errors.js']), 'no public entry point'],
  [make('mesh', [], ['../../core/src/index.js']), 'leaves its package'],
  [make('mesh', [], ['node:fs']), 'needs Node'],
])('violation %# is found', (offender, message) => {
  expect(violations([...others, offender])).toEqual([expect.stringContaining(message)]);
});
