import * as z from 'zod';
import { aggregation } from './aggregation/basis.js';
import { classicalCoarsening } from './classical/basis.js';
import { defineCoarseSpace, type CoarseSpacePlugin } from './coarse-space.js';
import { gdsw } from './gdsw.js';
import { geneo } from './geneo.js';
import { linearFunctions, nearNullSpace } from './polynomial.js';

const strength = z.strictObject({
  threshold: z.number().min(0).max(1).optional().describe("The share of a row's strongest coupling that counts."),
});

/** The built-in coarse spaces, for a registry. */
export const coarseSpacePlugins: readonly CoarseSpacePlugin[] = [
  defineCoarseSpace({
    name: 'near-null-space',
    contract: 1,
    description: 'Constants, or rigid motions, on each subdomain.',
    options: z.strictObject({}),
    create: nearNullSpace,
  }),
  defineCoarseSpace({
    name: 'linear',
    contract: 1,
    description: 'Linear functions on each subdomain.',
    needs: ['mesh'],
    options: z.strictObject({}),
    create: linearFunctions,
  }),
  defineCoarseSpace({
    name: 'aggregation',
    contract: 1,
    description: 'Smoothed aggregation, from the matrix alone.',
    options: strength,
    create: aggregation,
  }),
  defineCoarseSpace({
    name: 'classical',
    contract: 1,
    description: 'Classical algebraic coarsening, from the matrix of a scalar problem alone.',
    options: strength,
    create: classicalCoarsening,
  }),
  defineCoarseSpace({
    name: 'gdsw',
    contract: 1,
    description: 'Near-null vectors on the pieces of the interface, extended with least energy. Needs only the matrix.',
    options: z.strictObject({}),
    create: gdsw,
  }),
  defineCoarseSpace({
    name: 'geneo',
    contract: 1,
    description: 'Low modes of an eigenproblem on each subdomain. Robust for any coefficients.',
    needs: ['definite'],
    options: z.strictObject({
      threshold: z.number().positive().lt(1).optional().describe('Modes below it are kept. Default: 0.3.'),
      maxVectors: z.int().positive().optional().describe('The most from one subdomain. Default: 50.'),
    }),
    create: geneo,
  }),
];
