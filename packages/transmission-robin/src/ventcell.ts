import {
  configureTransmission,
  defineTransmission,
  dot,
  InputError,
  symbolSize,
  traceRange,
  type BilinearForm,
  type FreeParameter,
  type InterfaceSide,
  type Transmission,
} from '@schwarzkit/core';
import * as z from 'zod';
import { carriesWaves } from './symbols.js';

/**
 * The best q lies between the mean slopes of the other side's symbol against k², up to either end of the band.
 * Undefined where there is no slope to follow: at a point, or with no diffusion along the interface.
 */
function tangentialRange(side: InterfaceSide): FreeParameter | undefined {
  const { min, max } = side.wavenumbers;
  const slope = (k: number): number => (symbolSize(side, k) - symbolSize(side, 0)) / k ** 2;
  if (!(max > min && slope(max) > 0)) return undefined;
  return { min: slope(max) / 8, max: 2 * Math.max(slope(min), slope(max)) };
}

function refuseWaves(): never {
  throw new InputError('transmission-mismatch', {
    key: 'transmission',
    message: '"ventcell" is real, so it reflects travelling waves in full whatever p and q are.',
    hint: 'Use impedance, or give both p and q.',
  });
}

/**
 * Matches κ ∂u/∂n + p u − q Δ_τ u across the interface, where Δ_τ is its Laplace-Beltrami operator and n points out of
 * the receiving subdomain (Gander, SIAM J. Numer. Anal. 44, 2006). The weak form needs first derivatives only, so it
 * holds on curved and ragged interfaces, and its natural conditions join the facets at edges and corners.
 */
export const ventcellPlugin = defineTransmission({
  name: 'ventcell',
  contract: 1,
  description: 'Matches flux + p u − q Δu along the interface. Unless given, p and q are tuned on each piece of it.',
  needs: ['tangential-gradient'],
  options: z.strictObject({
    p: z.number().positive().optional().describe('Weight of the trace, in units of κ / length.'),
    q: z
      .number()
      .nonnegative()
      .optional()
      .describe('Weight of tangential diffusion, in units of κ · length. Zero gives Robin.'),
  }),
  free({ p, q }, side) {
    if ((p === undefined || q === undefined) && side.complex && carriesWaves(side)) refuseWaves();
    return { p: traceRange(side), q: tangentialRange(side) };
  },
  create({ p, q = 0 }) {
    const form: BilinearForm = (u, v) => p * u.value * v.value + q * dot(u.tangentialGrad, v.tangentialGrad);
    return { form, symbol: (k) => p + q * k * k, parameters: { p, q } };
  },
});

/** The second-order condition, ready for an engine. The engine's strategy tunes whichever of `p` and `q` is left out. */
export function ventcell(options: { readonly p?: number; readonly q?: number } = {}): Transmission {
  return configureTransmission(ventcellPlugin, options);
}
