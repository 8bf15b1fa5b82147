import type { Choice, SparseMatrix } from '@schwarzkit/core';
import { subspaceCorrection, type Correction } from '../corrections/correction.js';
import type { Level } from '../decomposition/decomposition.js';
import type { Distribution } from '../distributed/distribution.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { tripleProduct } from '../distributed/products.js';

/** The columns of a prolongation P, and what the next level down should know of them. */
export interface CoarseBasis extends Omit<Level, 'matrix'> {
  /** This rank's rows of P, with global column numbers; or P itself. */
  readonly rows: SparseMatrix | DistributedMatrix;
  /** Which rank owns each coarse unknown. */
  readonly distribution: Distribution;
  /** This rank's rows of a coarse matrix that was discretized afresh. Default: the Galerkin product Pᴴ A P. */
  readonly operator?: SparseMatrix;
  readonly choices?: readonly Choice[];
}

/** Builds a correction on a level. Passing one method's to another gives any number of levels. */
export type LevelSolver = (level: Level) => Correction;

/** Collective. Q = P S Pᴴ, where S is what `solver` builds on the coarse level. */
export function coarseCorrection({ matrix }: Level, basis: CoarseBasis, solver: LevelSolver): Correction {
  const { rows, distribution, nearNullSpace, nodeStart, discretized, operator, choices = [] } = basis;
  const prolongation =
    'inner' in rows ? rows : new DistributedMatrix(matrix.context, rows, matrix.rowDistribution, distribution);
  const restriction = prolongation.adjoint();
  const coarseRows = operator ?? tripleProduct(restriction, matrix, prolongation);
  const coarse = new DistributedMatrix(matrix.context, coarseRows, distribution, distribution, matrix.traits);
  const inner = solver({ matrix: coarse, nearNullSpace, nodeStart, discretized });
  return subspaceCorrection(matrix, {
    restriction,
    solver: inner,
    prolongation,
    choices: [...choices, ...inner.choices],
  });
}
