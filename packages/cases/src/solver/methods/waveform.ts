import { InputError } from '@schwarzkit/core';
import * as z from 'zod';
import { type Cutting, defineMethod, type SolvingMethod } from '../method.js';

/** The method that cuts a domain into participants of the interface engine. It takes no single linear system. */
export function cuttingMethod(name: string, cutting: Cutting): SolvingMethod {
  const refuse = (): never => {
    throw new InputError('method-mismatch', {
      key: 'method',
      message: `"${name}" cuts a domain that evolves or is nonlinear, and this is one linear system.`,
      hint: 'Use oras, or leave the method at auto.',
    });
  };
  const uses = ['subdomains', 'partition', 'transmission', 'strategy', 'maxIterations'] as const;
  return { uses, cutting, check: refuse, prepare: refuse };
}

export const waveform = defineMethod({
  name: 'waveform',
  contract: 1,
  description: 'Waveform relaxation: subdomains that only touch, each stepping through a whole window in every sweep.',
  options: z.strictObject({}),
  create: () => cuttingMethod('waveform', {}),
});
