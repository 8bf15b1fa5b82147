import type { TransmissionPlugin } from '@schwarzkit/core';
import { algebraicPlugin } from './algebraic.js';
import { schurPlugin } from './schur.js';

export { algebraic, algebraicPlugin } from './algebraic.js';
export type { AlgebraicOptions } from './options.js';
export { schur, schurPlugin } from './schur.js';

/** Every condition of this package, for a registry. */
export const algebraicPlugins: readonly TransmissionPlugin[] = [algebraicPlugin, schurPlugin];
