export type { ReadOptions, Source } from './bytes/source.js';
export { readGmsh } from './gmsh/read.js';
export { readMatrixMarket, readMatrixMarketVector } from './matrix-market/read.js';
export { writeMatrixMarket, writeMatrixMarketVector } from './matrix-market/write.js';
export { sniffFormat } from './sniff.js';
export { writePvd, type PvdEntry } from './vtk/pvd.js';
export { writeVtu, type VtuOptions } from './vtk/vtu.js';
