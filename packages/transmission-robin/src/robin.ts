import {
  configureTransmission,
  defineTransmission,
  type FreeParameter,
  type InterfaceSide,
  type Transmission,
} from '@schwarzkit/core';
import { z } from 'zod';

/** The best p lies between the sizes of the other side's symbol at the two ends of the band. */
function symbolRange({ other, wavenumbers }: InterfaceSide): FreeParameter {
  const sizes = [wavenumbers.min, wavenumbers.max].map((k) => {
    const { re, im } = other.symbol(k);
    return Math.hypot(re, im);
  });
  const max = Math.max(...sizes);
  return { min: Math.max(Math.min(...sizes), 1e-6 * max) / 2, max: 2 * max };
}

/** Matches κ ∂u/∂n + p u across the interface; n points out of the receiving subdomain (Lions, 1990). */
export const robinPlugin = defineTransmission({
  name: 'robin',
  contract: 1,
  description: 'Matches flux + p u. Unless given, p is tuned on each piece of the interface.',
  options: z.strictObject({
    p: z.number().positive().optional().describe('Weight of the trace, in units of κ / length.'),
  }),
  free: ({ p }, side) => ({ p: p === undefined ? symbolRange(side) : undefined }),
  create(options, side) {
    const { min, max } = symbolRange(side);
    const { p = Math.sqrt(min * max) } = options;
    return { form: (u, v) => p * u.value * v.value, symbol: () => p, parameters: { p } };
  },
});

/** The Robin condition, ready for an engine. With no `p`, the engine's strategy tunes it. */
export function robin(options: { readonly p?: number } = {}): Transmission {
  return configureTransmission(robinPlugin, options);
}
