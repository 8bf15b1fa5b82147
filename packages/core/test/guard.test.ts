import { expect, test } from 'vitest';
import { z } from 'zod';
import { configureTransmission, createRegistry, InputError, optionsFor, SolveError } from '../src/index.js';

const oops = () => {
  throw new TypeError('oops');
};
const plugin = (kind, members) => ({ kind, name: 'guest', contract: 1, options: z.object({}), ...members });
const guest = (members) => createRegistry().with(plugin('physics', members)).get('physics', 'guest');

class Failing {
  step() {
    oops();
  }
}

test.each([
  ['its factory', { create: oops }, (one) => one.create()],
  ['its schema', { create: oops, options: { '~standard': { validate: oops } } }, (one) => optionsFor(one)],
  ['a function that it made', { create: () => oops }, (one) => one.create()()],
  ['a method of its class', { create: () => new Failing() }, (one) => one.create().step()],
  [
    'what a method made',
    { create: () => ({ prepare: () => ({ apply: oops }) }) },
    (one) => one.create().prepare().apply(),
  ],
  [
    'a form deep in its model',
    { create: () => ({ boundaries: [{ bilinear: { re: oops } }] }) },
    (one) => ({ ...one.create() }).boundaries[0].bilinear.re(),
  ],
])('a plugin from outside is named, with the line, when %s throws', (_, members, use) => {
  expect(() => use(guest(members))).toThrow(
    /^The physics plugin "guest" threw "TypeError: oops"\. It was thrown at \S*guard\.test\.ts:6:\d+\.$/,
  );
});

test.each([
  [() => undefined, '"guest" returned nothing'],
  [async () => oops(), '"guest" returned a promise'],
])('so is one whose factory makes nothing (%#)', (create, message) => {
  expect(() => guest({ create }).create()).toThrow(message);
});

test('and one whose refinement throws', () => {
  const one = guest({ create: oops, options: z.object({}).refine(oops) });
  expect(() => optionsFor(one)).toThrow('"guest" has a schema that throws');
});

test.each([
  new InputError('own-code', { message: 'No.' }),
  new SolveError('cancelled', 'Stopped.'),
  new RangeError('Array buffer allocation failed'),
])('$name passes through it', (error) => {
  const create = () => {
    throw error;
  };
  expect(() => guest({ create }).create()).toThrow(error);
});

test('its data keeps its identity, and its state stays live', () => {
  const facets = { cells: new Int32Array(2) };
  class Counter {
    #count = 0;
    facets = facets;
    get count() {
      return this.#count;
    }
    next() {
      this.#count++;
    }
  }
  const made = guest({ create: () => new Counter() }).create();
  made.next();
  made.next();
  expect(made.count).toBe(2);
  expect(made.facets).toBe(facets);
});

test.each([
  [{ free: oops }, (one) => one.free({}), 'threw "TypeError: oops"'],
  [{ create: oops }, (one) => one.condition({}), 'threw'],
  [{ create: () => ({ form: oops }) }, (one) => one.condition({}).form(), 'threw'],
  [{ create: () => ({ form: () => 0, symbol: oops }) }, (one) => one.condition({}).symbol(), 'threw'],
  [{ create: () => ({ form: () => NaN }) }, (one) => one.condition({}).form(), 'has a form that gave NaN'],
  [{ create: () => ({ form: { re: () => 0 } }) }, (one) => one.condition({}), 'returned neither a form'],
  [{ responseRule: () => ({ condition: oops }) }, (one) => one.responseRule.condition(), 'threw'],
  [{ blockRule: () => ({ condition: oops }) }, (one) => one.blockRule.condition(), 'threw'],
])('a condition is named without a registry too (%#)', (members, use, deed) => {
  const configured = configureTransmission(plugin('transmission', members));
  expect(() => use(configured)).toThrow(`transmission: The transmission plugin "guest" ${deed}`);
});
