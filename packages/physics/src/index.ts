import type { LawPlugin, PhysicsPlugin } from '@schwarzkit/core';
import { conservationLaw } from './conservation-law.js';
import { darcy } from './darcy.js';
import { diffusion } from './diffusion.js';
import { elasticity } from './elasticity/elasticity.js';
import { navierStokes, stokes } from './flow/stokes.js';
import { heat } from './heat.js';
import { helmholtz } from './helmholtz.js';
import { beaversJosephSaffman } from './laws/beavers-joseph-saffman.js';
import { continuity } from './laws/continuity.js';
import { resistance } from './laws/resistance.js';
import { schrodinger } from './schrodinger.js';
import { tracer } from './tracer.js';

export { conservationLaw, darcy, diffusion, elasticity, heat, helmholtz, navierStokes, schrodinger, stokes, tracer };
export { beaversJosephSaffman, continuity, resistance };

/** Every model of this package, for a registry. */
export const physicsPlugins: readonly PhysicsPlugin[] = [
  diffusion,
  heat,
  elasticity,
  helmholtz,
  darcy,
  stokes,
  navierStokes,
  schrodinger,
  tracer,
  conservationLaw,
];

/** Every interface law of this package, for a registry. */
export const lawPlugins: readonly LawPlugin[] = [continuity, resistance, beaversJosephSaffman];
export { coefficient as coefficientSchema } from './schemas.js';
export { streamlineDiffusion } from './scalar/streamline-diffusion.js';
