import { CONTRACT, defineDiscretization } from '@schwarzkit/core';
import * as z from 'zod';
import { finiteVolumeModel, finiteVolumeProblem } from './model.js';
import { schemeOf } from './scheme.js';

/** Cell-centred finite volumes with two-point fluxes (Eymard, Gallouët and Herbin, 2000), for a registry. */
export const finiteVolumePlugin = defineDiscretization({
  name: 'finite-volume',
  contract: CONTRACT,
  description: 'Cell-centred finite volumes with two-point fluxes, for a real scalar on an admissible mesh.',
  options: z.strictObject({
    inconsistency: z
      .number()
      .positive()
      .default(0.01)
      .describe('The mean relative error in the fluxes of a linear field, above which a mesh or a tensor is refused.'),
    quadrature: z
      .int()
      .min(1)
      .max(60)
      .default(2)
      .describe('The degree to which sources, reactions and capacities are integrated exactly over a cell.'),
  }),
  create: (options) => ({
    discretize: (mesh, model) => finiteVolumeProblem(schemeOf(mesh, model, true, options)),
    discretizeModel: (mesh, model, { steady }) => finiteVolumeModel(schemeOf(mesh, model, steady, options)),
  }),
});
