import { CONTRACT, defineDiscretization } from '@schwarzkit/core';
import * as z from 'zod';
import { finiteElementMethod } from './finite-element-method.js';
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
      .optional()
      .describe(
        'The polynomial degree: up to 4 on any cell, 8 on hexahedra, and 24 on lines and quadrilaterals. Default: 1, and 2 for flow.',
      ),
    quadrature: z
      .int()
      .min(1)
      .max(60)
      .optional()
      .describe('The degree that is integrated exactly. Default: twice `degree`, and two more on second-order cells.'),
  }),
  create: (options) =>
    finiteElementMethod((mesh, { pressure }) =>
      lagrange(mesh, { ...options, degree: options.degree ?? (pressure ? 2 : 1) }),
    ),
});
