export { arnoldi } from './arnoldi.js';
export { lanczos, spectrumBounds, type LanczosOptions, type SpectrumBounds } from './lanczos.js';
export type { EigenOptions, Eigenpairs } from './options.js';
