export { communicatorOver, type Transport } from './collectives.js';
export { collectively } from './failures.js';
export { exchangeValues } from './plain-collectives.js';
export { singleRank } from './single-rank.js';
