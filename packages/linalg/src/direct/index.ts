export {
  estimateFactorization,
  type Factorization,
  factorize,
  type FactorizeOptions,
  type RefinementOptions,
} from './factorization.js';
export type { FactorMethod } from './factors.js';
export type { Inertia } from './inertia.js';
export {
  type AutomaticSolverOptions,
  directSolver,
  type DirectSolverOptions,
  directSolverPlugins,
  sparseCholesky,
  sparseLdlt,
  sparseLu,
} from './local-solvers.js';
export type { Ordering } from './ordering.js';
export { solve } from './solve.js';
