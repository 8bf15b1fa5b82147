import { CONTRACT, defineDiscretization, within } from '@schwarzkit/core';
import { z } from 'zod';
import { withCoarsening } from './coarsening/coarsen.js';
import { discretize } from './problem/problem.js';
import { spectralElements } from './space/spectral.js';

/** Spectral elements, for a registry. */
export const spectralPlugin = defineDiscretization({
  name: 'spectral',
  contract: CONTRACT,
  description: 'Spectral elements on lines, quadrilaterals and hexahedra: Gauss-Lobatto nodes and quadrature.',
  options: z.strictObject({
    degree: z.int().min(1).default(4).describe('The degree along each axis: up to 24, and 8 on hexahedra.'),
  }),
  create: (options) => ({
    discretize(mesh, model) {
      const space = within({ key: 'discretization' }, () => spectralElements(mesh, options));
      return withCoarsening(discretize(space, model), model);
    },
  }),
});
