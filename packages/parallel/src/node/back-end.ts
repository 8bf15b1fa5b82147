// What every launcher of ranks needs, on threads or otherwise.
export { cancelled, type Failure, ofRank, toError, toFailure } from '../failures.js';
export { programIn, startWorker } from './program.js';
export type { Dispatch } from './protocol.js';
export { DRAIN_MS, type Family, giveUpJoining, isCutOff, type Launcher, launcherOf } from './launcher.js';
