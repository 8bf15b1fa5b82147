import { CONTRACT, defineDiscretization } from '@schwarzkit/core';
import * as z from 'zod';
import { finiteElementMethod } from './finite-element-method.js';
import { spectralElements } from './space/spectral.js';

/** Spectral elements, for a registry. */
export const spectralPlugin = defineDiscretization({
  name: 'spectral',
  contract: CONTRACT,
  description: 'Spectral elements on lines, quadrilaterals and hexahedra: Gauss-Lobatto nodes and quadrature.',
  options: z.strictObject({
    degree: z.int().min(1).default(4).describe('The degree along each axis: up to 24, and 8 on hexahedra.'),
  }),
  create: (options) => finiteElementMethod((mesh) => spectralElements(mesh, options)),
});
