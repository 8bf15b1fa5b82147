// The kernels of the envelope factorization. envelope/layout.ts says how the factors are stored.
export { eliminateEnvelope } from './envelope/eliminate';
export { measureEnvelope, narrow, orderByLevels, placeInEnvelope } from './envelope/layout';
export { substituteEnvelope } from './envelope/substitute';
export { takeDiagonal, trialError, trialLoad, trialSize } from './envelope/trial';
