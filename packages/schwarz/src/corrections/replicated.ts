import { isSolveError, type Inverse, type LocalSolver, type SparseMatrix } from '@schwarzkit/core';
import { add, diagonal, diagonalMatrix, directSolver } from '@schwarzkit/linalg';
import type { Level } from '../decomposition/decomposition.js';
import type { DistributedMatrix } from '../distributed/matrix.js';
import { stackRows } from '../distributed/rows.js';
import { inPlace } from './block-diagonal.js';
import { defineCorrection, type Correction } from './correction.js';

function replicate(matrix: DistributedMatrix, inverse: Inverse): Correction {
  const { communicator, vector, width } = matrix.context;
  const { offsets, total } = matrix.rowDistribution;
  const load = vector(total);
  const answer = vector(total);
  const shareOf = (whole: Float64Array, rank: number): Float64Array =>
    whole.subarray(width * offsets[rank], width * offsets[rank + 1]);
  const ownLoad = shareOf(load, communicator.rank);
  const ownAnswer = shareOf(answer, communicator.rank);
  const peers = [...offsets.subarray(1).keys()].filter((rank) => rank !== communicator.rank);
  const sends = peers.map((rank) => ({ rank, data: ownLoad }));
  const receives = peers.map((rank) => ({ rank, data: shareOf(load, rank) }));
  return defineCorrection(matrix, {
    traits: inverse.traits,
    apply(r, z) {
      ownLoad.set(r);
      communicator.exchange(sends, receives);
      inverse.apply(load, answer);
      z.set(ownAnswer);
    },
    adjoint: () => replicate(matrix.adjoint(), inverse.adjoint()),
  });
}

/** Large enough for a factorization to tell from round-off, and too small to matter in a preconditioner. */
const SHIFT = 1e-10;

/**
 * Collective. Solves a small level outright. Every rank factorizes all of it, which takes no longer than waiting
 * for one rank to, and saves a message. Dependent coarse vectors make the matrix singular, but only in directions
 * that the prolongation annihilates, so a small shift of the diagonal is then harmless.
 */
export function replicatedSolve({ matrix }: Level, solver: LocalSolver = directSolver()): Correction {
  const { communicator, heap } = matrix.context;
  const rows = matrix.rows();
  const whole = stackRows(communicator.allGather(rows), rows);
  const traits = matrix.traits.symmetric ? matrix.traits : undefined;
  const prepare = (coarse: SparseMatrix): Inverse => solver.prepare(coarse, { workspace: heap, traits });
  const inverse = inPlace('The coarse problem', () => {
    try {
      return prepare(whole);
    } catch (error) {
      if (!isSolveError(error) || error.code !== 'singular') throw error;
      return prepare(add(whole, diagonalMatrix(diagonal(whole), whole.complex), 1, SHIFT));
    }
  });
  return replicate(matrix, inverse);
}
