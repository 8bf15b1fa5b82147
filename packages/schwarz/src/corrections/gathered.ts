import { isSolveError, type Inverse, type LocalSolver } from '@schwarzkit/core';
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
 * A solver for the matrices of coarse levels. Dependent coarse vectors make them singular, but only in directions that
 * the prolongation annihilates, so a small shift of the diagonal is then harmless.
 */
export function shiftingIfSingular(solver: LocalSolver = directSolver()): LocalSolver {
  return {
    name: solver.name,
    prepare(matrix, context) {
      try {
        return solver.prepare(matrix, context);
      } catch (error) {
        if (!isSolveError(error) || error.code !== 'singular') throw error;
        return solver.prepare(add(matrix, diagonalMatrix(diagonal(matrix), matrix.complex), 1, SHIFT), context);
      }
    },
  };
}

function factorized({ inner, traits, workspace }: DistributedMatrix, solver: LocalSolver): Inverse {
  return shiftingIfSingular(solver).prepare(inner, { workspace, traits: traits.symmetric ? traits : undefined });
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
