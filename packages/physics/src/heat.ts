import { CONTRACT, definePhysics, type Coefficient } from '@schwarzkit/core';
import { variationOf } from '@schwarzkit/discretization';
import { readPointSources, scalarBoundaries } from './scalar/conditions.js';
import { transportModel } from './scalar/transport.js';
import { coefficient, exchange, heldAlone, pointSources, radiation, stabilization, strict } from './schemas.js';

function product(a: Coefficient, b: Coefficient): Coefficient {
  return {
    value: (at) => a.value(at) * b.value(at),
    varies: variationOf([a, b]),
    dependencies: [...new Set([...a.dependencies, ...b.dependencies])],
  };
}

/** density specificHeat (T_t + velocity·grad T) − div(conductivity grad T) = source, with the derived field `heatFlux`. */
export const heat = definePhysics({
  name: 'heat',
  contract: CONTRACT,
  description: 'Conduction of heat in a solid, or in a fluid that moves with a given velocity.',
  options: strict({
    conductivity: coefficient().describe(
      'W/(m K): a positive scalar, or a positive definite tensor as a list of rows.',
    ),
    source: coefficient().default(0).describe('The heat produced, in W/m³.'),
    velocity: coefficient().optional().describe('The velocity of the material, in m/s.'),
    density: coefficient().default(1).describe('kg/m³. In a steady state it matters only with a velocity.'),
    specificHeat: coefficient().default(1).describe('J/(kg K). In a steady state it matters only with a velocity.'),
    pointSources,
    stabilization,
  }),
  boundary: strict({
    temperature: coefficient().optional().describe('The temperature held.'),
    flux: coefficient().optional().describe('The heat that enters, in W/m².'),
    convection: exchange.optional().describe('Adds coefficient (ambient − T) to the flux.'),
    radiation: radiation.optional().describe('Adds emissivity σ (ambient⁴ − T⁴) to the flux, in kelvin.'),
  }).superRefine(heldAlone('temperature')),
  create(options, context) {
    const { mesh, coefficients } = context;
    const { velocity } = options;
    const capacity = product(
      coefficients.scalar(options.density, 'physics.density', 'positive'),
      coefficients.scalar(options.specificHeat, 'physics.specificHeat', 'positive'),
    );
    return transportModel(mesh, {
      field: 'temperature',
      fluxName: 'heatFlux',
      capacity,
      diffusion: coefficients.tensor(options.conductivity, 'physics.conductivity', 'positive'),
      advection:
        velocity === undefined
          ? undefined
          : { velocity: coefficients.vector(velocity, 'physics.velocity'), weight: capacity },
      stabilization: options.stabilization,
      source: coefficients.scalar(options.source, 'physics.source'),
      pointSources: readPointSources(options.pointSources, coefficients),
      boundaries: scalarBoundaries(context, { held: 'temperature', exchange: 'convection' }),
    });
  },
});
