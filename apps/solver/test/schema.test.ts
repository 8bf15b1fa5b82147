import { caseJsonSchema, defaultRegistry, readCase } from '@schwarzkit/cases';
import Ajv from 'ajv';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { parse } from 'yaml';

function validatorOf(schema) {
  const ajv = new Ajv({ allErrors: true, strictTypes: false, strictTuples: false, keywords: ['enumDescriptions'] });
  const validate = ajv.compile(schema);
  return (data) => (validate(data) ? [] : validate.errors.map(({ instancePath }) => instancePath));
}

const faultsIn = validatorOf(createRequire(import.meta.url)('schwarzkit/case.schema.json'));

const cases = ['../../../examples/', '../../bench/cases/', '../src/init/templates/'].flatMap((path) => {
  const folder = new URL(path, import.meta.url);
  return readdirSync(folder)
    .filter((name) => name.endsWith('.yaml'))
    .map((name) => [name, new URL(name, folder)]);
});

test.each(cases)('accepts %s', (_, file) => {
  expect(faultsIn(parse(readFileSync(file, 'utf8'), { merge: true }))).toEqual([]);
});

const rod = (from, more) => ({
  ...{ mesh: { box: { min: from, max: from + 1, cells: 2 } }, physics: { type: 'heat', conductivity: 1 } },
  ...more,
});
const caseWith = ({ a, joint, ...more }) => ({
  domains: { a: rod(0, a), b: rod(1) },
  interfaces: [{ between: ['a', 'b'], ...joint }],
  ...more,
});

test.each([
  ['', { solvers: {} }],
  ['/solver/overlap', { solver: { overlap: -1 } }],
  ['/solver/method', { solver: { method: 'orass' } }],
  ['/solver/transmission', { solver: { transmission: { type: 'robin', q: 1 } } }],
  ['/time', { time: { step: 1 } }],
  ['/coupling/method', { coupling: { method: 'newton' } }],
  ['/interfaces/0', { joint: { transmision: 'robin' } }],
  ['/interfaces/0/law', { joint: { law: 'resistance' } }],
  ['/interfaces/0/transmission/p', { joint: { transmission: { type: 'robin', p: 0 } } }],
  ['/domains/a/physics', { a: { physics: { type: 'heat', diffusivity: 1 } } }],
  ['/domains/a/physics', { a: { mesh: { sphere: { cells: 4 } } } }],
  ['/domains/a/boundaries/xmin', { a: { boundaries: { xmin: { dirichlet: 0 } } } }],
  ['/domains/a/mesh/box', { a: { mesh: { box: { min: 0, max: 1 } } } }],
])('finds the fault at "%s" that the reader finds', async (place, change) => {
  expect(faultsIn(caseWith(change))).toContain(place);
  await expect(readCase(caseWith(change))).rejects.toThrow();
});

test('allows expressions for numbers and empty sections, as the reader does', async () => {
  const a = { boundaries: null, discretization: { degree: 'n' }, initial: { temperature: 'x' } };
  const given = caseWith({ a, parameters: { n: 2 }, solver: { overlap: 'n - 1', coarse: 'none' }, coupling: null });
  expect(faultsIn(given)).toEqual([]);
  await expect(readCase(given)).resolves.toBeDefined();
});

test("takes in a plugin's own schema, with its references", () => {
  const json = {
    type: 'object',
    properties: { gain: { $ref: '#/definitions/gain' } },
    definitions: { gain: { type: 'number', minimum: 1 } },
  };
  const options = {
    '~standard': { version: 1, vendor: 'test', validate: (value) => ({ value }), jsonSchema: { input: () => json } },
  };
  const plugin = { kind: 'transmission', name: '@me/mine', contract: 1, options, create: () => ({}) };
  const faults = validatorOf(caseJsonSchema(defaultRegistry().with(plugin)));
  const withGain = (gain) => caseWith({ solver: { transmission: { type: plugin.name, gain } } });
  expect([faults(withGain(2)), faults(withGain('2 * n'))]).toEqual([[], []]);
  expect(faults(withGain(0))).toContain('/solver/transmission/gain');
  expect(faultsIn(withGain(2))).toContain('/solver/transmission/type');
});
