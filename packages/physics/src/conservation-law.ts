import { CONTRACT, definePhysics, InputError, type ConservationBoundary } from '@schwarzkit/core';
import * as z from 'zod';
import { coefficient, strict } from './schemas.js';

function refuseForms(): never {
  throw new InputError('discretization-mismatch', {
    key: 'discretization',
    message: 'A conservation law may have shocks, so it has no weak form for this discretization to use.',
    hint: 'Use conservative-volumes, which is its default.',
  });
}

/** capacity u_t + div flux(u, x) − div(diffusivity(u, x) grad u) = source. The natural boundary is a wall. */
export const conservationLaw = definePhysics({
  name: 'conservation-law',
  contract: CONTRACT,
  description: 'A scalar u with any flux, convex or not, and diffusion that may degenerate or vanish.',
  options: strict({
    flux: coefficient().optional().describe('A vector in u, x, y and z. Default: none.'),
    diffusivity: coefficient().default(0).describe('A scalar in u, x, y and z; not negative.'),
    source: coefficient().default(0).describe('What is produced in unit volume and time. It may depend on u and t.'),
    capacity: coefficient().default(1).describe('The factor of the time derivative, such as a porosity.'),
    range: z
      .tuple([z.number(), z.number()])
      .refine(([min, max]) => min < max, 'Expected [min, max], with min below max')
      .optional()
      .describe('Values that u will take beyond those of its data, so that the step limit allows for them.'),
  }),
  boundary: strict({
    dirichlet: coefficient().optional().describe('The state outside. It acts where waves or diffusion enter.'),
    flux: coefficient().optional().describe('All that enters, carried or diffused. It may depend on u.'),
    outflow: z.literal(true).optional().describe('The state outside is the state inside.'),
  }).refine(
    (condition) => Object.values(condition).filter((value) => value !== undefined).length === 1,
    'Give exactly one of "dirichlet", "flux" and "outflow"',
  ),
  prefers: { discretization: 'conservative-volumes', integrator: { type: 'ssp-rk', options: { order: 2 } } },
  create(options, { mesh, coefficients, boundaries }) {
    const { flux = new Array<number>(mesh.spaceDimension).fill(0), range } = options;
    const conditions = boundaries.map(({ name, facets, condition }): ConservationBoundary => {
      const kind = (['dirichlet', 'flux'] as const).find((key) => condition[key] !== undefined);
      if (!kind) return { name, facets, kind: 'outflow' };
      return { name, facets, kind, value: coefficients.scalar(condition[kind] ?? 0, `boundaries.${name}.${kind}`) };
    });
    return {
      field: 'u',
      rank: 'scalar',
      traits: { symmetric: false, definite: false },
      bilinear: refuseForms,
      boundaries: conditions.map(({ name, facets, kind, value }) => ({
        name,
        facets,
        ...(kind === 'dirichlet' && { dirichlet: [value] }),
      })),
      conservation: {
        capacity: coefficients.scalar(options.capacity, 'physics.capacity', 'positive'),
        flux: coefficients.vector(flux, 'physics.flux'),
        diffusivity: coefficients.scalar(options.diffusivity, 'physics.diffusivity', 'nonnegative'),
        source: coefficients.scalar(options.source, 'physics.source'),
        range,
        boundaries: conditions,
      },
    };
  },
});
