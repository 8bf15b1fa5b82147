import type { TransmissionPlugin } from '@schwarzkit/core';
import { robinPlugin } from './robin.js';

export { robin, robinPlugin } from './robin.js';

/** Every condition of this package, for a registry. */
export const robinPlugins: readonly TransmissionPlugin[] = [robinPlugin];
