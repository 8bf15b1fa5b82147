export {
  estimateFactorization,
  type Factorization,
  factorize,
  type FactorizeOptions,
  type RefinementOptions,
} from './factorization.js';
export type { FactorMethod, Inertia } from './factors.js';
export {
  directSolver,
  type DirectSolverOptions,
  directSolverPlugins,
  sparseCholesky,
  sparseLdlt,
  sparseLu,
} from './local-solvers.js';
export type { Ordering } from './ordering.js';
export { solve } from './solve.js';
