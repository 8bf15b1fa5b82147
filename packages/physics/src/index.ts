import type { PhysicsPlugin } from '@schwarzkit/core';
import { diffusion } from './diffusion.js';
import { heat } from './heat.js';

export { diffusion, heat };

/** Every model of this package, for a registry. */
export const physicsPlugins: readonly PhysicsPlugin[] = [diffusion, heat];
