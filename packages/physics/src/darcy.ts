import { CONTRACT, definePhysics } from '@schwarzkit/core';
import { readPointSources, scalarBoundaries } from './scalar/conditions.js';
import { transportModel } from './scalar/transport.js';
import { coefficient, exchange, heldAlone, pointSources, strict } from './schemas.js';

/** storativity p_t − div(conductivity grad p) = source, with the derived field `velocity`, −conductivity grad p. */
export const darcy = definePhysics({
  name: 'darcy',
  contract: CONTRACT,
  description: 'Slow flow through a saturated porous medium.',
  options: strict({
    conductivity: coefficient().describe(
      'Permeability over viscosity: a positive scalar, or a positive definite tensor as a list of rows.',
    ),
    storativity: coefficient().default(0).describe('The volume stored in unit volume for a unit rise in pressure.'),
    source: coefficient().default(0).describe('The volume injected in unit volume and time.'),
    pointSources,
  }),
  boundary: strict({
    pressure: coefficient().optional().describe('The pressure held.'),
    flux: coefficient().optional().describe('The volume that enters through unit area in unit time.'),
    robin: exchange.optional().describe('Adds coefficient (ambient − p) to the flux.'),
  }).superRefine(heldAlone('pressure')),
  create(options, context) {
    const { mesh, coefficients } = context;
    return transportModel(mesh, {
      field: 'pressure',
      fluxName: 'velocity',
      capacity: coefficients.scalar(options.storativity, 'physics.storativity', 'nonnegative'),
      diffusion: coefficients.tensor(options.conductivity, 'physics.conductivity', 'positive'),
      stabilization: 'none',
      source: coefficients.scalar(options.source, 'physics.source'),
      pointSources: readPointSources(options.pointSources, coefficients),
      boundaries: scalarBoundaries(context, { held: 'pressure', exchange: 'robin' }),
    });
  },
});
