export type { CrossPoint, CrossPointRule } from './cross-points.js';
export { augmentedSchwarz, robinRobin, type AugmentedOptions } from './methods.js';
export { iterateAugmented } from './solve.js';
export type { AugmentedSystem } from './system.js';
