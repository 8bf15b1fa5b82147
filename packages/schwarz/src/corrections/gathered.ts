import { isSolveError, type Inverse, type LocalSolver, type SparseMatrix } from '@schwarzkit/core';
import { add, diagonal, diagonalMatrix, directSolver } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import type { Level } from '../decomposition/decomposition.js';
import type { DistributedMatrix } from '../distributed/matrix.js';
import { onFewerRanks } from './agglomeration.js';
import { blockDiagonal, inPlace } from './block-diagonal.js';
import { defineCorrection, type Correction } from './correction.js';

/** Large enough for a factorization to tell from round-off, and too small to matter in a preconditioner. */
const SHIFT = 1e-10;

/**
 * Dependent coarse vectors make the matrix singular, but only in directions that the prolongation annihilates, so a
 * small shift of the diagonal is then harmless.
 */
function factorized(matrix: DistributedMatrix, solver: LocalSolver): Inverse {
  const whole = matrix.inner;
  const traits = matrix.traits.symmetric ? matrix.traits : undefined;
  const prepare = (coarse: SparseMatrix): Inverse => solver.prepare(coarse, { workspace: matrix.workspace, traits });
  try {
    return prepare(whole);
  } catch (error) {
    if (!isSolveError(error) || error.code !== 'singular') throw error;
    return prepare(add(whole, diagonalMatrix(diagonal(whole), whole.complex), 1, SHIFT));
  }
}

function correctionBy(matrix: DistributedMatrix, inverse: Inverse): Correction {
  return defineCorrection(matrix, {
    traits: inverse.traits,
    apply: (r, z) => inverse.apply(r, z),
    adjoint: () => correctionBy(matrix.adjoint(), inverse.adjoint()),
  });
}

/** Collective. Solves a small level outright, on one rank. Loads go up a tree to it, and answers come back down. */
export function gatheredSolve(level: Level, solver: LocalSolver = directSolver()): Correction {
  return onFewerRanks(level, 1, ({ matrix }) => {
    const { context } = matrix;
    const inverses = collectively(context.communicator, () =>
      matrix.size === 0 ? [] : [inPlace('The coarse problem', () => factorized(matrix, solver))],
    );
    return correctionBy(matrix, blockDiagonal(context, inverses));
  });
}
