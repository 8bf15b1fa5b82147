import { configureTransmission, defineResponseTransmission, type Transmission } from '@schwarzkit/core';
import * as z from 'zod';

const options = z.strictObject({
  linearization: z
    .enum(['newton', 'picard'])
    .default('newton')
    .describe('For a nonlinear neighbour: its derivative at the last level, or its coefficients frozen there.'),
});

/**
 * Closes each of two coupled domains with the other's exact discrete response, so that the second iterate is the
 * answer (Dong, Tang and Liu, "On computation of coupled advection-diffusion-reaction problems").
 */
export const schurPlugin = defineResponseTransmission({
  name: 'schur',
  contract: 1,
  description: "Between domains: the neighbour's exact Schur complement, read off its discrete operator.",
  options,
  create: ({ linearization }) => ({
    linearization,
    condition: (matrix) => ({
      matrix,
      parameters:
        matrix.rows * matrix.columns === 1 && !matrix.complex ? { response: matrix.values[0] ?? 0 } : undefined,
    }),
  }),
});

/** That condition, ready for an interface. */
export function schur(given: z.input<typeof options> = {}): Transmission {
  return configureTransmission(schurPlugin, given);
}
