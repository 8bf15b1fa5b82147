import { defineTransmission, dot, traceRange } from '@schwarzkit/core';
import * as z from 'zod';

/** Matches flux + Λu with Λ = p (1 − ℓ² Δ), where Δ acts along the interface and the length ℓ follows the mesh. */
export default defineTransmission({
  name: 'my-condition',
  contract: 1,
  description: 'A Robin condition that weighs rough modes more.',
  needs: ['tangential-gradient'],
  options: z.strictObject({
    p: z.number().positive().optional().describe('Weight of the trace, in units of κ / length. Tuned unless given.'),
    cells: z.number().nonnegative().default(1).describe('The length ℓ, in mesh sizes.'),
  }),
  // What a strategy may tune, and where it should look.
  free: (_, side) => ({ p: traceRange(side) }),
  create({ p, cells }, { meshSize }) {
    const q = p * (cells * meshSize) ** 2;
    return {
      // ∫ (Λu) v, in weak form. The solve uses this.
      form: (u, v) => p * u.value * v.value + q * dot(u.tangentialGrad, v.tangentialGrad),
      // Λ on the mode exp(i k τ). The tuning uses this.
      symbol: (k) => p + q * k ** 2,
    };
  },
});
