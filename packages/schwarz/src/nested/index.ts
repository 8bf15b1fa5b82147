export { checkNested, type CoarseOperator } from './nested-basis.js';
export { nestedSpace, nestedSpacePlugin, type NestedSpaceOptions } from './nested-space.js';
export { smoothingWords, type SmoothingOptions } from './smoothing.js';
