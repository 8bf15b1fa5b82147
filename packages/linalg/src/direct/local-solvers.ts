import {
  defineLocalSolver,
  type Inverse,
  type LocalSolver,
  type LocalSolverPlugin,
  type SparseMatrix,
} from '@schwarzkit/core';
import * as z from 'zod';
import { borrowHeap } from '../memory/heap.js';
import { requireOneOf } from '../sparse/check.js';
import { checkSquare } from './entries.js';
import { factorizeEnvelope } from './envelope/factorize.js';
import type { FactorizeOptions } from './factorization.js';
import type { FactorMethod } from './factors.js';
import { checkOrdering, ORDERINGS } from './ordering.js';
import { computeFactors, KeptPattern } from './strategy.js';

/** The options of the direct local solvers. */
export type DirectSolverOptions = Pick<FactorizeOptions, 'ordering'>;

const PRECISIONS = ['double', 'single'] as const;

/** The options of `directSolver`. */
export interface AutomaticSolverOptions extends DirectSolverOptions {
  /**
   * `single` lets the factors of a small or thin real matrix be stored in single precision, where its condition allows.
   * Solves are then exact to a few digits only, which suits a preconditioner. Default: `double`.
   */
  readonly precision?: (typeof PRECISIONS)[number];
}

/** Subdomains of a grid share a few patterns. This many are remembered, weakly, so that each is ordered once. */
const REMEMBERED_PATTERNS = 4;
const MOST_REMEMBERED_ENTRIES = 2 ** 20;

function localSolver(
  name: string,
  method: FactorMethod | 'auto',
  { ordering = 'auto', precision = 'double' }: AutomaticSolverOptions,
): LocalSolver {
  checkOrdering(ordering, ordering?.length);
  requireOneOf(precision, PRECISIONS, 'precision');
  const free = method === 'auto' && ordering === 'auto';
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
        const envelope = free ? factorizeEnvelope(matrix, heap, { traits, single: precision === 'single' }) : undefined;
        const factors = envelope ?? computeFactors(matrix, patternOf(matrix), heap, { method, traits }).factors;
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
export function directSolver(options: AutomaticSolverOptions = {}): LocalSolver {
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

function plugin(name: string, create: typeof sparseLu, description: string): LocalSolverPlugin {
  return defineLocalSolver({ name, contract: 1, description, options, create });
}

/** The direct local solvers, for a registry. */
export const directSolverPlugins: LocalSolverPlugin[] = [
  defineLocalSolver({
    name: 'direct',
    contract: 1,
    description: 'Exact: Cholesky, LDLᵀ or LU, whichever suits the matrix.',
    options: options.extend({
      precision: z.enum(PRECISIONS).default('double').describe('Single lets the factors of small matrices be rounded.'),
    }),
    create: directSolver,
  }),
  plugin('cholesky', sparseCholesky, 'Exact, for symmetric positive definite matrices.'),
  plugin('ldlt', sparseLdlt, 'Exact, for symmetric matrices that may be indefinite.'),
  plugin('lu', sparseLu, 'Exact, for any nonsingular matrix.'),
];
