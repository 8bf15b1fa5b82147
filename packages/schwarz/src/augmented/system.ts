import type { Choice, Inverse, Operator, SparseMatrix } from '@schwarzkit/core';
import { add } from '@schwarzkit/linalg';
import { blockDiagonal } from '../corrections/block-diagonal.js';
import { errorOperator } from '../corrections/combinators.js';
import { defineCorrection, type Correction } from '../corrections/correction.js';
import type { LocalProblems } from '../corrections/local-problems.js';
import type { DecomposedSystem } from '../decomposition/decomposition.js';
import type { DistributedMatrix } from '../distributed/matrix.js';
import type { Copies } from './copies.js';

/**
 * Â û = R b, where û holds each subdomain's own copy of its unknowns, one subdomain after another. Since Â R = R A,
 * it is solved by the copies of the solution of A x = b. Vectors are this rank's share.
 */
export interface AugmentedSystem {
  readonly original: DecomposedSystem;
  /** Â = diag(Ãᵢ) − B, where B brings in the neighbours' values. */
  readonly matrix: DistributedMatrix;
  /** R b, in the workspace. */
  readonly rhs: Float64Array;
  /** diag(Ãᵢ)⁻¹. Its plain iteration is the parallel subdomain iteration, Ãᵢ uᵢ ← Rᵢ b + (B û)ᵢ. */
  readonly correction: Correction;
  /** What one step of that iteration does to the error. Its spectral radius is the rate. */
  readonly sweep: Operator;
  /** R, from the unknowns to their copies. Like any distributed matrix, it acts on vectors of the workspace. */
  readonly restriction: DistributedMatrix;
  /** From the copies, which differ until the iteration has converged, to one value for each unknown. */
  readonly merging: DistributedMatrix;
}

/** A way to write R A as (diag(Ãᵢ) − B) R. */
export interface Splitting {
  readonly copies: Copies;
  /** diag(Ãᵢ) */
  readonly diagonal: SparseMatrix;
  /** B */
  readonly coupling: SparseMatrix;
  readonly local: LocalProblems;
  readonly merging: DistributedMatrix;
  readonly choices: readonly Choice[];
}

function correctionBy(matrix: DistributedMatrix, inverse: Inverse, choices?: readonly Choice[]): Correction {
  return defineCorrection(matrix, {
    traits: inverse.traits,
    choices,
    apply: (r, z) => inverse.apply(r, z),
    adjoint: () => correctionBy(matrix.adjoint(), inverse.adjoint()),
  });
}

/** Collective. */
export function augment(original: DecomposedSystem, splitting: Splitting): AugmentedSystem {
  const { copies, diagonal, coupling, local, merging, choices } = splitting;
  const { context, restriction } = copies;
  const matrix = copies.operator(add(diagonal, coupling, 1, -1));
  const inverses = local.problems.map(({ inverse }) => inverse);
  const correction = correctionBy(matrix, blockDiagonal(context, inverses), [...local.choices, ...choices]);

  const b = context.vector(original.matrix.size);
  const rhs = context.vector(matrix.size);
  b.set(original.rhs);
  restriction.apply(b, rhs);
  context.heap.release(b);
  return { original, matrix, rhs, correction, sweep: errorOperator(correction), restriction, merging };
}
