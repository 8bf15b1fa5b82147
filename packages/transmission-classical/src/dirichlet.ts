import { configureTransmission, defineTransmission, type Transmission } from '@schwarzkit/core';
import * as z from 'zod';

/** Schwarz's own condition (1870): each side takes its neighbour's values. It converges only with overlap. */
export const dirichletPlugin = defineTransmission({
  name: 'dirichlet',
  contract: 1,
  description: "Takes the neighbour's values: the classical condition.",
  options: z.strictObject({}),
  create: () => ({ dirichlet: true }),
});

/** The Dirichlet condition, ready for an engine. */
export function dirichlet(): Transmission {
  return configureTransmission(dirichletPlugin);
}
