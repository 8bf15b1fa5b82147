export { asymptotic } from './strategies/asymptotic.js';
export { minMax } from './strategies/min-max.js';
export { strategyPlugins } from './strategies/plugins.js';
export { taylor } from './strategies/taylor.js';
export * from './fixed-point/contract.js';
