export { kernelLoader } from './kernels/load.js';
export { inPieces, PIECE } from './kernels/pieces.js';
export { borrowHeap, Heap } from './memory/heap.js';
export { Lease } from './memory/lease.js';
export { add, multiply, scale } from './sparse/arithmetic.js';
export { diagonalMatrix, fromDense, fromTriplets, identity, toComplex, toDense } from './sparse/build.js';
export type { TripletList } from './sparse/build.js';
export { checkMatrix } from './sparse/check.js';
export { product } from './sparse/product.js';
export { asymmetry, diagonal, frobeniusNorm } from './sparse/properties.js';
export { residentProduct, type BorderedMatrix } from './sparse/resident-product.js';
export { submatrix } from './sparse/submatrix.js';
export { adjoint, transpose } from './sparse/transpose.js';

export { matrixOperator, type MatrixOperator, type MatrixOperatorOptions } from './vectors/matrix-operator.js';
export type { Operand } from './vectors/operands.js';
export { vectorOps, type VectorOps } from './vectors/vector-ops.js';

export { bicgstab } from './krylov/bicgstab.js';
export { cg } from './krylov/cg.js';
export { fgmres, gmres } from './krylov/gmres.js';
export type { KrylovOptions } from './krylov/options.js';
export { richardson } from './krylov/richardson.js';

export * from './eigen/index.js';

export { fastDiagonalization, type FastDiagonalizationOptions } from './local/diagonalization/solver.js';
export { gaussSeidel, type Relaxation } from './local/gauss-seidel.js';
export { incompleteCholesky, incompleteLu } from './local/incomplete/solvers.js';
export type {
  IncompleteCholeskyOptions,
  IncompleteFactors,
  IncompleteLuOptions,
  IncompleteSolver,
} from './local/incomplete/solvers.js';
export { innerKrylov, type InnerInverse, type InnerKrylov, type InnerKrylovOptions } from './local/inner-krylov.js';
export { iterativeSolverPlugins } from './local/plugins.js';
export { jacobi } from './local/jacobi.js';
export type { LocalInverse, Smoother } from './local/sweeps.js';

export * from './direct/index.js';
