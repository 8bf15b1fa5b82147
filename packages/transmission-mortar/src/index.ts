import { configureTransmission, defineTransmission, type InterfaceSide, type Transmission } from '@schwarzkit/core';
import * as z from 'zod';

/** The sizes of the other side's symbol at the two ends of the band. */
function responses({ other, wavenumbers, frequencies }: InterfaceSide): [number, number] {
  const size = (end: 'min' | 'max'): number => {
    const { re, im } = other.symbol(wavenumbers[end], frequencies?.[end]);
    return Math.hypot(re, im);
  };
  return [size('min'), size('max')];
}

/**
 * New Interface Cement Equilibrated Mortar (Japhet, Maday and Nataf, 2014). Each side has a flux q of its own, in the
 * traces of its elements with the degree lowered along the rim, and ∫ (q + p u) ψ = ∫ (−q′ + p u′) ψ for all such ψ.
 */
export const nicemPlugin = defineTransmission({
  name: 'nicem',
  contract: 1,
  description:
    'Robin conditions tested with mortar multipliers, which glue meshes that do not match at the full order.',
  options: z.strictObject({
    p: z.number().positive().optional().describe('Weight of the trace, in units of κ / length. Default: tuned.'),
  }),
  free(_, side) {
    const sizes = responses(side);
    return { p: { min: Math.min(...sizes) / 2, max: 2 * Math.max(...sizes) } };
  },
  create: ({ p }) => ({ form: (u, v) => p * u.value * v.value, symbol: () => p, lowersRim: true, parameters: { p } }),
});

/** The NICEM condition, ready for an engine. Where meshes match, it is Robin's. */
export function nicem(options: { readonly p?: number } = {}): Transmission {
  return configureTransmission(nicemPlugin, options);
}
