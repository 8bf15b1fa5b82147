import {
  configureTransmission,
  defineTransmission,
  traceRange,
  type FormCondition,
  type InterfaceSide,
  type Transmission,
} from '@schwarzkit/core';
import * as z from 'zod';
import { impedanceCondition } from './impedance.js';
import { carriesWaves, disperses } from './symbols.js';

/** A real p reflects a travelling wave in full, so a complex problem gets an imaginary one. */
const absorbs = (side: InterfaceSide): boolean => side.complex && carriesWaves(side) && !disperses(side);

/**
 * Matches κ ∂u/∂n + p u across the interface; n points out of the receiving subdomain (Lions, 1990). Between models
 * that disperse in time it matches ∂u/∂n − i p u, for which the error's L2 norm falls (Halpern and Szeftel, 2010).
 */
export const robinPlugin = defineTransmission({
  name: 'robin',
  contract: 1,
  description:
    'Matches flux + p u. Unless given, p is tuned on each piece of the interface; waves get the impedance, and Schrödinger −i p.',
  options: z.strictObject({
    p: z.number().positive().optional().describe('Weight of the trace, in units of κ / length.'),
  }),
  free: (_, side) => ({ p: absorbs(side) ? undefined : traceRange(side) }),
  create({ p }, side) {
    if (p === undefined) return impedanceCondition(side, 0);
    if (disperses(side)) {
      const form: FormCondition['form'] = { re: () => 0, im: (u, v) => -p * u.value * v.value };
      return { form, symbol: () => ({ re: 0, im: -p }), parameters: { 'p (times −i)': p } };
    }
    return { form: (u, v) => p * u.value * v.value, symbol: () => p, parameters: { p } };
  },
});

/** The Robin condition, ready for an engine. With no `p`, the engine's strategy tunes it. */
export function robin(options: { readonly p?: number } = {}): Transmission {
  return configureTransmission(robinPlugin, options);
}
