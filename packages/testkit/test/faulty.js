// Conditions with one fault each.
import { defineTransmission, dot } from '@schwarzkit/core';
import { isMainThread } from 'node:worker_threads';
import * as z from 'zod';

const mass = (p) => ({ form: (u, v) => p * u.value * v.value, symbol: () => p });
const bending = (u, v) => dot(u.tangentialGrad, v.tangentialGrad);
const weight = z.number().positive().default(5);

const condition = (name, members) =>
  defineTransmission({
    name,
    contract: 1,
    needs: ['tangential-gradient'],
    options: z.strictObject({ p: weight }),
    create: ({ p }) => mass(p),
    ...members,
  });

let calls = 0;

export default [
  condition('sound'),
  condition('loose', { options: z.object({ p: weight }) }),
  condition('untyped', { options: z.strictObject({ p: z.any().default(5) }) }),
  condition('unbounded', { options: z.strictObject({ p: z.number().default(5) }) }),
  condition('quadratic', { create: ({ p }) => ({ form: (u, v) => p * u.value ** 2 * v.value }) }),
  condition('undeclared', { needs: [], create: () => ({ form: (u, v) => u.value * v.value + bending(u, v) }) }),
  condition('one-normal', { create: ({ p }, { index }) => mass(index === 0 ? p : -p) }),
  condition('eastward', { create: ({ p }) => ({ form: (u, v, at) => p * at.normal[0] * u.value * v.value }) }),
  condition('downwind', { create: ({ p }, { own }) => mass(p + own.normalVelocity / 2) }),
  condition('emitting', {
    needs: ['complex'],
    create: ({ p }) => ({ form: { re: () => 0, im: mass(p).form } }),
  }),
  condition('first-order-symbol', {
    create: ({ p }) => ({ form: (u, v) => p * u.value * v.value + bending(u, v), symbol: (k) => p + k }),
  }),
  condition('timed-symbol', { create: ({ p }) => ({ ...mass(p), symbol: (_, omega) => ({ re: p, im: omega }) }) }),
  // Fluxes alone leave the traces free to differ.
  condition('fluxes-only', { create: () => mass(0) }),
  condition('patchy', {
    create: ({ p }) => ({ ...mass(p), form: (u, v, { x }) => (x[1] < 0.6 ? p * u.value * v.value : 0) }),
  }),
  condition('main-thread', { create: ({ p }) => (isMainThread ? mass(p) : mass(globalThis.settings.p)) }),
  condition('counting', { create: ({ p }) => mass(p + (calls++ % 7)) }),
];
