export { launch, type LaunchOptions } from './node/launch.js';
export type { RankProgram } from './node/protocol.js';
export { share } from './plain-data.js';
