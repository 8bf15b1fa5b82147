import { defineTransmission, dot, InputError, symbolSize } from '@schwarzkit/core';
import * as z from 'zod';

/** Fits Λ = p + q k² to the neighbour's symbol at two wavenumbers, so that those two modes cross unreflected. */
export default defineTransmission({
  name: 'two-mode',
  contract: 1,
  description: "Interpolates the neighbour's symbol at two wavenumbers.",
  needs: ['tangential-gradient'],
  options: z.strictObject({
    low: z.number().positive().optional().describe('The lower wavenumber. Tuned unless given.'),
    ratio: z.number().gt(1).optional().describe('The higher wavenumber over the lower. Tuned unless given.'),
  }),
  free: (_, { wavenumbers: { min, max } }) => ({
    low: { min, max },
    ratio: { min: 1.1, max: 1.1 * (max / min) },
  }),
  create({ low, ratio }, side) {
    if (side.other.reaction < 0) throw new InputError('transmission-mismatch', { message: 'two-mode reflects waves.' });
    const { frequencies = { min: 0, max: 0 } } = side;
    const omega = Math.sqrt(frequencies.min * frequencies.max);
    const high = ratio * low;
    const q = (symbolSize(side, high, omega) - symbolSize(side, low, omega)) / (high ** 2 - low ** 2);
    const p = symbolSize(side, low, omega) - q * low ** 2;
    return {
      form: (u, v) => p * u.value * v.value + q * dot(u.tangentialGrad, v.tangentialGrad),
      symbol: (k) => p + q * k ** 2,
    };
  },
});
