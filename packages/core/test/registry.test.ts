import { expect, test } from 'vitest';
import { z } from 'zod';
import { configureTransmission, createRegistry, defineTransmission, optionsFor } from '../src/index.js';

const plugin = (name, contract = 1) =>
  defineTransmission({
    name,
    contract,
    options: z.strictObject({ p: z.number().positive().optional(), q: z.number().default(2) }),
    free: () => ({ p: { min: 1, max: 9 } }),
    create: ({ p, q }) => ({ form: () => 0, parameters: { p, q } }),
  });

test('a registry finds plugins by kind and name, and never changes', () => {
  const [robin, ventcell] = [plugin('robin'), plugin('ventcell')];
  const small = createRegistry([robin]);
  expect(small.with(ventcell, robin).with(ventcell).all('transmission')).toMatchObject([robin, { name: 'ventcell' }]);
  expect(small.get('transmission', 'robin')).toBe(robin);
  expect(() => small.get('transmission', 'ventcell')).toThrow('Unknown transmission "ventcell". Valid: robin.');
  expect(() => small.get('transmission', 'robbin')).toThrow('Did you mean "robin"?');
  expect(small.all('physics')).toEqual([]);
});

test.each([
  [[plugin('twin'), plugin('twin')], 'Two transmission plugins are named "twin"'],
  [[plugin('future', 2)], '"future" follows contract 2, not 1. Update Schwarzkit.'],
  [[{ name: 'reshaped', contract: 2 }], '"reshaped" follows contract 2'],
  [[{ ...plugin('idle'), create: undefined }], '"idle" is not a plugin'],
])('a faulty plugin is refused by name (%#)', (plugins, message) => {
  expect(() => createRegistry(plugins)).toThrow(message);
  expect(() => createRegistry().with(...plugins)).toThrow(message);
});

test('all faulty options are reported at once, each under its key', () => {
  expect(() => optionsFor(plugin('robin'), { p: -1, q: 'two' })).toThrow(/^p: .*"robin".*\nq: /);
});

test('a configured condition offers only what was left out, and takes the tuned values', () => {
  const open = configureTransmission(plugin('robin'));
  expect(open.free({})).toEqual({ p: { min: 1, max: 9 } });
  expect(open.condition({}, { p: 4 }).parameters).toEqual({ p: 4, q: 2 });
  expect(open.condition({}).parameters).toEqual({ p: 3, q: 2 });
  expect(configureTransmission(plugin('robin'), { p: 5 }).free({})).toEqual({});
});
