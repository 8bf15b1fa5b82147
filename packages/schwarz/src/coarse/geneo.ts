import { InputError, isSolveError, type SparseMatrix } from '@schwarzkit/core';
import { add, diagonal, diagonalMatrix, lanczos, scale, sparseCholesky } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import type { Subdomain } from '../decomposition/decomposition.js';
import { reduce } from '../distributed/context.js';
import { realPart } from '../distributed/rows.js';
import type { CoarseSpace } from './coarse-space.js';
import { localBasis, partitionOfUnity } from './local-basis.js';

export interface GeneoOptions {
  /** Eigenvectors with λ below this are kept. A higher one buys fewer iterations with more vectors. Default: 0.3. */
  readonly threshold?: number;
  /** The most vectors from one subdomain. Default: 50. */
  readonly maxVectors?: number;
}

/** Coarse vectors need only lie near the eigenspace. */
const ACCURACY = 1e-2;
/** Pins the odd rim cell that hangs by a corner, on which both matrices of the pencil vanish. */
const REGULARIZATION = 1e-11;

/** On a bare matrix, the block with its cut edges insulated stands in for the Neumann matrix. */
function neumannMatrix(subdomain: Subdomain): SparseMatrix {
  return realPart((subdomain.assembled ?? subdomain.operatorWith(() => ({ form: () => 0 }))).matrix);
}

/**
 * GenEO (Spillane, Dolean, Hauret, Nataf, Pechstein and Scheichl, Numer. Math. 126, 2014). On each subdomain, with its
 * Neumann matrix N and its part D of the partition of unity, it keeps D z for the low modes of
 *
 *     N z = λ D N D z.
 *
 * These are the functions that cost little energy until they are cut off, which a one-level method cannot reach.
 * The condition number is then bounded through the threshold, whatever the coefficients and the number of subdomains.
 */
export function geneo({ threshold = 0.3, maxVectors = 50 }: GeneoOptions = {}): CoarseSpace {
  return {
    basis(parts) {
      const { context, traits } = parts.matrix;
      const { communicator, heap: workspace } = context;
      const refuse = (message: string, hint: string): never => {
        throw new InputError('coarse-mismatch', { key: 'coarse', message, hint });
      };
      if (!traits.definite) refuse('GenEO needs a symmetric positive definite system.', 'Use linear or gdsw.');
      if (parts.overlap === 0 && parts.count > 1) refuse('GenEO needs subdomains that overlap.', 'Set overlap to 1.');
      const weights = partitionOfUnity(parts);
      const cholesky = sparseCholesky();

      // N may be singular, so the modes are found as the largest ones of (N + σ M)⁻¹ M, with σ at the threshold.
      function lowModes(subdomain: Subdomain, s: number): Float64Array[] {
        communicator.throwIfCancelled();
        if (subdomain.unknowns.length === 0) return [];
        const N = neumannMatrix(subdomain);
        const M = scale(N, { rows: weights[s], columns: weights[s] });
        const shifted = add(add(N, M, 1, threshold), diagonalMatrix(diagonal(N)), 1, REGULARIZATION);
        let preconditioner;
        try {
          preconditioner = cholesky.prepare(shifted, { workspace, traits });
        } catch (error) {
          if (!isSolveError(error) || subdomain.assembled) throw error;
          const message = `GenEO cannot split this matrix at subdomain ${subdomain.id}: it is not diagonally dominant.`;
          return refuse(message, 'Use gdsw or aggregation, or solve from the mesh.');
        }
        const { vectors } = lanczos(M, {
          preconditioner,
          threshold: 1 / (2 * threshold),
          count: Math.min(maxVectors, N.rows),
          tolerance: ACCURACY,
          workspace,
        });
        preconditioner.dispose?.();
        return vectors;
      }

      const modes = collectively(communicator, () => parts.subdomains.map(lowModes));
      const counts = modes.map(({ length }) => length);
      const least = reduce(
        communicator,
        counts.reduce((a, b) => Math.min(a, b), Infinity),
        'min',
      );
      const most = reduce(
        communicator,
        counts.reduce((a, b) => Math.max(a, b), 0),
        'max',
      );
      const capped = most >= maxVectors ? `; maxVectors = ${maxVectors} cut some off` : '';
      const why = `${least} to ${most} modes of each subdomain lie below ${threshold}${capped}`;
      const basis = localBasis(parts, modes);
      return { ...basis, choices: [{ what: 'coarse.size', value: basis.distribution.total, why }] };
    },
  };
}
