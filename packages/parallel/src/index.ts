export { communicatorOver, type Transport } from './collectives.js';
export { collectively } from './failures.js';
export { singleRank } from './single-rank.js';
