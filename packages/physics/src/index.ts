import type { PhysicsPlugin } from '@schwarzkit/core';
import { diffusion } from './diffusion.js';
import { elasticity } from './elasticity/elasticity.js';
import { heat } from './heat.js';
import { helmholtz } from './helmholtz.js';

export { diffusion, elasticity, heat, helmholtz };

/** Every model of this package, for a registry. */
export const physicsPlugins: readonly PhysicsPlugin[] = [diffusion, heat, elasticity, helmholtz];
