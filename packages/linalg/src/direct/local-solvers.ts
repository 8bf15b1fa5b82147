import {
  defineLocalSolver,
  type Inverse,
  type LocalSolver,
  type LocalSolverPlugin,
  type SparseMatrix,
} from '@schwarzkit/core';
import * as z from 'zod';
import { borrowHeap } from '../memory/heap.js';
import { checkSquare } from './entries.js';
import type { FactorizeOptions } from './factorization.js';
import type { FactorMethod } from './factors.js';
import { checkOrdering, ORDERINGS } from './ordering.js';
import { computeFactors, KeptPattern } from './strategy.js';

/** The options of the direct local solvers. */
export type DirectSolverOptions = Pick<FactorizeOptions, 'ordering'>;

/** Subdomains of a grid share a few patterns. This many are remembered, weakly, so that each is ordered once. */
const REMEMBERED_PATTERNS = 4;
const MOST_REMEMBERED_ENTRIES = 2 ** 20;

function localSolver(
  name: string,
  method: FactorMethod | 'auto',
  { ordering = 'auto' }: DirectSolverOptions,
): LocalSolver {
  checkOrdering(ordering, ordering?.length);
  let memory: WeakRef<KeptPattern[]> | undefined;

  const patternOf = (matrix: SparseMatrix): KeptPattern => {
    if (matrix.index.length > MOST_REMEMBERED_ENTRIES) return new KeptPattern(matrix, ordering);
    const recent = memory?.deref() ?? [];
    if (recent.length === 0) memory = new WeakRef(recent);
    const at = recent.findIndex((pattern) => pattern.fits(matrix));
    recent.unshift(at === -1 ? new KeptPattern(matrix, ordering) : recent.splice(at, 1)[0]);
    recent.splice(REMEMBERED_PATTERNS);
    return recent[0];
  };

  return {
    name,
    prepare(matrix, { workspace, traits } = {}): Inverse {
      checkSquare(matrix);
      checkOrdering(ordering, matrix.rows);
      const { heap, owned } = borrowHeap(workspace);
      try {
        const { factors } = computeFactors(matrix, patternOf(matrix), heap, { method, traits });
        if (owned) factors.ownHeap = heap;
        return factors;
      } catch (error) {
        if (owned) heap.dispose();
        throw error;
      }
    },
  };
}

/** An exact local solver that takes the first of Cholesky, LDLᵀ and LU that suits each matrix. */
export function directSolver(options: DirectSolverOptions = {}): LocalSolver {
  return localSolver('direct', 'auto', options);
}

/** An exact local solver for symmetric or Hermitian positive definite matrices. */
export function sparseCholesky(options: DirectSolverOptions = {}): LocalSolver {
  return localSolver('cholesky', 'cholesky', options);
}

/** An exact local solver for real symmetric, complex symmetric or Hermitian matrices, definite or not. */
export function sparseLdlt(options: DirectSolverOptions = {}): LocalSolver {
  return localSolver('ldlt', 'ldlt', options);
}

/** An exact local solver for any nonsingular matrix. */
export function sparseLu(options: DirectSolverOptions = {}): LocalSolver {
  return localSolver('lu', 'lu', options);
}

const options = z.strictObject({
  ordering: z.enum(ORDERINGS).default('auto').describe('The fill-reducing order of elimination.'),
});

function plugin(name: string, create: typeof directSolver, description: string): LocalSolverPlugin {
  return defineLocalSolver({ name, contract: 1, description, options, create });
}

/** The direct local solvers, for a registry. */
export const directSolverPlugins: LocalSolverPlugin[] = [
  plugin('direct', directSolver, 'Exact: Cholesky, LDLᵀ or LU, whichever suits the matrix.'),
  plugin('cholesky', sparseCholesky, 'Exact, for symmetric positive definite matrices.'),
  plugin('ldlt', sparseLdlt, 'Exact, for symmetric matrices that may be indefinite.'),
  plugin('lu', sparseLu, 'Exact, for any nonsingular matrix.'),
];
