import type { TransmissionPlugin } from '@schwarzkit/core';
import { algebraicPlugin } from './algebraic.js';

export { algebraic, algebraicPlugin } from './algebraic.js';
export type { AlgebraicOptions } from './options.js';

/** Every condition of this package, for a registry. */
export const algebraicPlugins: readonly TransmissionPlugin[] = [algebraicPlugin];
