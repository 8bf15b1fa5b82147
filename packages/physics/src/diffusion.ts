import { CONTRACT, definePhysics } from '@schwarzkit/core';
import { readPointSources, scalarBoundaries } from './scalar/conditions.js';
import { constantValue, transportModel } from './scalar/transport.js';
import { coefficient, exchange, heldAlone, pointSources, stabilization, strict } from './schemas.js';

/** capacity u_t − div(diffusivity grad u) + velocity·grad u + reaction u = source, with the derived field `flux`. */
export const diffusion = definePhysics({
  name: 'diffusion',
  contract: CONTRACT,
  description: 'Diffusion, advection and reaction of a scalar u.',
  options: strict({
    diffusivity: coefficient()
      .default(1)
      .describe('A positive scalar, or a positive definite tensor as a list of rows. With a velocity it may vanish.'),
    velocity: coefficient().optional().describe('The vector that carries u along.'),
    reaction: coefficient().default(0).describe('The rate at which u decays; negative for growth.'),
    source: coefficient().default(0).describe('What is produced in unit volume and time.'),
    capacity: coefficient()
      .default(1)
      .describe('The factor of the time derivative; it has no effect on a steady state.'),
    pointSources,
    stabilization,
  }),
  boundary: strict({
    dirichlet: coefficient().optional().describe('The value held.'),
    flux: coefficient().optional().describe('diffusivity ∂u/∂n: positive flows in.'),
    robin: exchange.optional().describe('Adds coefficient (ambient − u) to the flux.'),
  }).superRefine(heldAlone('dirichlet')),
  create(options, context) {
    const { mesh, coefficients } = context;
    const velocity =
      options.velocity === undefined ? undefined : coefficients.vector(options.velocity, 'physics.velocity');
    const degenerate = velocity?.some((component) => constantValue(component) !== 0);
    const model = transportModel(mesh, {
      field: 'u',
      fluxName: 'flux',
      capacity: coefficients.scalar(options.capacity, 'physics.capacity', 'nonnegative'),
      diffusion: coefficients.tensor(
        options.diffusivity,
        'physics.diffusivity',
        degenerate ? 'nonnegative' : 'positive',
      ),
      advection: velocity && { velocity },
      reaction: coefficients.scalar(options.reaction, 'physics.reaction'),
      stabilization: options.stabilization,
      source: coefficients.scalar(options.source, 'physics.source'),
      pointSources: readPointSources(options.pointSources, coefficients),
      boundaries: scalarBoundaries(context, { held: 'dirichlet', exchange: 'robin' }),
    });
    return { ...model, degenerate };
  },
});
