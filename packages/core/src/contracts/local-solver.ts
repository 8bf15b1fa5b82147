import type { Operator, Traits, Workspace } from '../layouts/operator.js';
import type { SparseMatrix } from '../layouts/sparse.js';
import type { Plugin } from '../plugins/plugin.js';

/** An exact or approximate inverse: `apply(b, x)` solves A x = b from a zero start. */
export interface Inverse extends Operator {
  readonly traits: Traits;
  adjoint(): Inverse;
  /** x += B (b − A x) in place, for a solver that can do so for less than a residual and an `apply`. */
  improve?(b: Float64Array, x: Float64Array): void;
  /** x = B b and r = b − A x, for a solver that can do both for less than an `apply` and a residual. */
  applyAndResidual?(b: Float64Array, x: Float64Array, r: Float64Array): void;
  /** Frees its memory now, where it would otherwise last as long as the workspace. */
  dispose?(): void;
}

export interface LocalSolverContext {
  readonly workspace?: Workspace;
  /** What the caller knows of the matrix. A solver finds out for itself what is left out. */
  readonly traits?: Partial<Traits>;
  /** x, y and z of each unknown, where the matrix comes from a mesh. */
  readonly positions?: () => Float64Array;
}

/** Solves with the matrix of one subdomain or one level. */
export interface LocalSolver {
  readonly name: string;
  /** Throws a SolveError, `singular` or `indefinite`, for a matrix that it cannot take. */
  prepare(matrix: SparseMatrix, context?: LocalSolverContext): Inverse;
}

export interface LocalSolverPlugin<Options = unknown, Input = unknown> extends Plugin<'local-solver', Options, Input> {
  create(options: Options): LocalSolver;
}

export function defineLocalSolver<Options, Input>(
  plugin: Omit<LocalSolverPlugin<Options, Input>, 'kind'>,
): LocalSolverPlugin<Options, Input> {
  return { ...plugin, kind: 'local-solver' };
}
