import { CONTRACT, defineDiscretization, within } from '@schwarzkit/core';
import { z } from 'zod';
import { withCoarsening } from './coarsening/coarsen.js';
import { discretize } from './problem/problem.js';
import { lagrange } from './space/space.js';

/** Lagrange elements, for a registry. */
export const lagrangePlugin = defineDiscretization({
  name: 'lagrange',
  contract: CONTRACT,
  description: 'Continuous finite elements on any mix of straight or curved cells.',
  options: z.strictObject({
    degree: z
      .int()
      .min(1)
      .default(1)
      .describe('The polynomial degree: up to 4 on any cell, 8 on hexahedra, and 24 on lines and quadrilaterals.'),
    quadrature: z
      .int()
      .min(1)
      .max(60)
      .optional()
      .describe('The degree that is integrated exactly. Default: twice `degree`, and two more on second-order cells.'),
  }),
  create: (options) => ({
    discretize(mesh, model) {
      const space = within({ key: 'discretization' }, () => lagrange(mesh, options));
      return withCoarsening(discretize(space, model), model);
    },
  }),
});
