import type { TransmissionPlugin } from '@schwarzkit/core';
import { impedancePlugin } from './impedance.js';
import { robinPlugin } from './robin.js';
import { ventcellPlugin } from './ventcell.js';

export { impedance, impedancePlugin } from './impedance.js';
export { robin, robinPlugin } from './robin.js';
export { ventcell, ventcellPlugin } from './ventcell.js';

/** Every condition of this package, for a registry. */
export const robinPlugins: readonly TransmissionPlugin[] = [robinPlugin, ventcellPlugin, impedancePlugin];
