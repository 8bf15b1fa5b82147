export { stripChain, type Chain, type ChainOptions } from './chain.js';
export { coarseFine, type CoarseFineOptions } from './coarse-fine.js';
export { decomposeStrips, type Strips } from './decompose-strips.js';
export { scheduledIteration, twoStageTolerance, type IterationStage } from './schedule.js';
