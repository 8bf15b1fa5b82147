import { InputError } from '@schwarzkit/core';
import * as z from 'zod';
import { defineMethod } from '../method.js';

function refuse(): never {
  throw new InputError('method-mismatch', {
    key: 'method',
    message: '"local-sweeps" relaxes a domain between the exchanges of a coupled case, and this is one linear system.',
    hint: 'Leave the method at auto.',
  });
}

export const localSweeps = defineMethod({
  name: 'local-sweeps',
  contract: 1,
  description:
    'In a coupled case, a few pointwise sweeps between exchanges in place of each solve. The limit is the same.',
  options: z.strictObject({
    smoother: z
      .enum(['jacobi', 'pseudo-time'])
      .default('jacobi')
      .describe('Divides the residual by the diagonal, or takes an explicit step in an artificial time.'),
    count: z.int().positive().default(1).describe('The sweeps between two exchanges.'),
    damping: z.number().positive().default(1).describe('The factor on each correction.'),
    pseudoStep: z
      .number()
      .positive()
      .optional()
      .describe("The artificial step. Default: the longest that corrects no unknown by more than Jacobi's sweep."),
  }),
  create: (sweeps) => ({ uses: [], sweeps, check: refuse, prepare: refuse }),
});
