export { aggregation, type AggregationOptions } from './coarse/aggregation/basis.js';
export { classicalCoarsening, type ClassicalOptions } from './coarse/classical/basis.js';
export { coarseCorrection, type CoarseBasis, type LevelSolver } from './coarse/coarse-correction.js';
export { coarseLevel, defineCoarseSpace, type CoarseSpace, type CoarseSpacePlugin } from './coarse/coarse-space.js';
export { gdsw } from './coarse/gdsw.js';
export { geneo, type GeneoOptions } from './coarse/geneo.js';
export { localBasis, partitionOfUnity } from './coarse/local-basis.js';
export { coarseSpacePlugins } from './coarse/plugins.js';
export { linearFunctions, nearNullSpace } from './coarse/polynomial.js';

export { damped, errorOperator, sequence, sum, symmetrized } from './corrections/combinators.js';
export { acceptTransmission, type TransmissionSource } from './corrections/conditions.js';
export {
  defineCorrection,
  subspaceCorrection,
  type Correction,
  type CorrectionParts,
  type Subspace,
} from './corrections/correction.js';
export type { LocalOptions } from './corrections/local-problems.js';
export { gatheredSolve } from './corrections/gathered.js';
export { relaxation } from './corrections/relaxation.js';

export { decompose, distribute, type DecomposeOptions, type Source } from './decomposition/decompose.js';
export type {
  DecomposedSystem,
  Decomposition,
  DistributedSystem,
  Level,
  LocalOperator,
  Subdomain,
} from './decomposition/decomposition.js';
export { surveyRows, type RowBlock, type RowCut } from './decomposition/row-block.js';
export { gatherRows, scatterRows } from './decomposition/row-scatter.js';
export type { MatrixSystem } from './decomposition/row-system.js';
export { CELLS_TO_CUT, checkPartition, partitionCells, type PartitionOptions } from './decomposition/partitions.js';
export { rowsOfPiece, type PieceRows, wholeSize, wholeTraits } from './decomposition/pieces.js';

export type { Context, ContextOptions } from './distributed/context.js';
export { Distribution } from './distributed/distribution.js';
export { DistributedMatrix } from './distributed/matrix.js';
export { traitsOf } from './distributed/traits.js';

export { RecycledSpace, type SavedSpace } from './methods/recycling.js';
export { iterate, krylovFor, type IterateOptions, type KrylovName } from './methods/iterate.js';
export { multigrid, type MultigridOptions } from './methods/multigrid.js';
export {
  additiveSchwarz,
  harmonicSchwarz,
  multiplicativeSchwarz,
  restrictedSchwarz,
  type SweepOptions,
  type Weighting,
} from './methods/one-level.js';
export { decomposeLevel, multilevelSchwarz, type MultilevelOptions } from './methods/multilevel.js';
export { twoLevel, type Composition, type TwoLevelOptions } from './methods/two-level.js';
export * from './augmented/index.js';
export * from './substructuring/index.js';
export * from './strips/index.js';
export * from './nested/index.js';
export * from './stepping/index.js';
