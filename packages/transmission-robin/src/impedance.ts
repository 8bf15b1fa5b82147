import {
  configureTransmission,
  defineTransmission,
  traceRange,
  type FormCondition,
  type InterfaceSide,
  type Transmission,
} from '@schwarzkit/core';
import * as z from 'zod';
import { carriesWaves } from './symbols.js';

/** Λ = p + i Im σ_other(0), which is p − i κ k for waves of wavenumber k that vary as exp(−i ω t). */
export function impedanceCondition({ other }: InterfaceSide, p: number): FormCondition {
  const { im } = other.symbol(0);
  return {
    form: { re: (u, v) => p * u.value * v.value, im: (u, v) => im * u.value * v.value },
    symbol: () => ({ re: p, im }),
    parameters: { p, impedance: -im },
  };
}

/** Matches κ ∂u/∂n − i κ k u, which lets a wave at normal incidence through unreflected (Després, 1991). */
export const impedancePlugin = defineTransmission({
  name: 'impedance',
  contract: 1,
  description: "Matches flux − i κ k u, with the other side's κ and wavenumber k. For time-harmonic waves.",
  needs: ['complex'],
  options: z.strictObject({
    p: z.number().nonnegative().optional().describe('A real part, in units of κ / length. It damps evanescent modes.'),
  }),
  // Where no wave travels the impedance is zero, and the real part is all that holds the subdomains together.
  free: (_, side) => ({ p: carriesWaves(side) ? undefined : traceRange(side) }),
  create: ({ p = 0 }, side) => impedanceCondition(side, p),
});

/** The impedance condition, ready for an engine. */
export function impedance(options: { readonly p?: number } = {}): Transmission {
  return configureTransmission(impedancePlugin, options);
}
