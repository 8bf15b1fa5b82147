import { expect, test } from 'vitest';
// Workers need the build.
import { transmissionSuite } from '../dist/index.js';

const MODULE = new URL('./faulty.js', import.meta.url);
const run = (id, options) =>
  transmissionSuite(MODULE, options)
    .find((check) => check.id === id)
    .run();

test.each([
  ['loose', 'options', /accepts { noSuchOption: 1 }/],
  ['untyped', 'options', /accepts { p: 'many' }/],
  ['unbounded', 'options', /accepts a negative p/],
  ['sound', 'options', /accepts { p: 1 }/, { invalid: [{ p: 1 }] }],
  ['quadratic', 'form', /not linear in u/],
  ['undeclared', 'form', /Add 'tangential-gradient' to needs/],
  ['one-normal', 'signs', /Λ is -5 .* on side 1 of diffusion/],
  ['eastward', 'signs', /but -5 if it is \(-1, 0, 0\)/],
  ['downwind', 'signs', /Λ is -495 .* on side 1 of a flow/],
  ['emitting', 'signs', /sends waves in/],
  ['first-order-symbol', 'symbol', /symbol is 8.142 for k = 3.142 .* the form gives 14.87/],
  ['timed-symbol', 'symbol', /ω = 300 on side 0 of a time window/],
  ['fluxes-only', 'limit', /setting "contact"/, { settings: ['contact'] }],
  ['patchy', 'limit', /ends .* away from the undivided solution/, { settings: ['contact'] }],
  ['main-thread', 'workers', /On two workers it fails.*threw "TypeError/, { settings: ['oras'] }],
  ['counting', 'workers', /Keep no state/, { settings: ['oras'] }],
])('"%s" fails the check of %s', async (name, id, reason, options = {}) => {
  const error = await run(id, { name, ...options }).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: 'plugin-nonconforming', message: expect.stringMatching(reason) });
  expect(error.message).toContain(`"${name}" fails the check of ${id}.`);
});

test.each(['options', 'form', 'signs', 'symbol'])('the condition that they derive from passes %s', (id) =>
  expect(run(id, { name: 'sound' })).resolves.toBeUndefined(),
);

test('the suite says what it lacks to begin', async () => {
  expect(() => transmissionSuite('./faulty.js')).toThrow('is not a URL');
  await expect(run('form', {})).rejects.toThrow(/exports 16 transmission conditions. Name the one/);
  await expect(run('form', { name: 'suond' })).rejects.toThrow('Did you mean "sound"?');
  await expect(run('limit', { name: 'sound', settings: [] })).rejects.toThrow('Give one or more of');
});
