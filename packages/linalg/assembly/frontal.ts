// The kernels of the multifrontal factorization.
export { clearFront, extendAdd, placeEntries, saveBlock, saveStrips } from './direct/assemble';
export { eliminate, setPivoting, workEntries } from './direct/eliminate';
