import { InputError, suggest, type SparseMatrix } from '@schwarzkit/core';
import { diagonal, diagonalMatrix, transpose } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import { pick } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { relabelColumns, stackRows } from '../distributed/rows.js';
import { deluxeScaling } from './deluxe.js';
import type { Substructure, Substructuring } from './substructures.js';

/** Collective. For each of this rank's subdomains, a matrix Dᵢ on its shared unknowns, such that Σ Rᵢᵀ Dᵢ Rᵢ = I. */
export type InterfaceScaling = (structure: Substructuring) => SparseMatrix[];

/** The diagonal scaling in proportion to the positive weights that `weigh` gives a subdomain's shared unknowns. */
export function proportionalScaling(weigh: (one: Substructure) => Float64Array): InterfaceScaling {
  return ({ system, substructures, stack }) => {
    const weights = collectively(system.matrix.context.communicator, () =>
      substructures.map((one) => {
        const own = weigh(one);
        if (own.length === one.shared.length && own.every((weight) => weight > 0 && weight < Infinity)) return own;
        const message = `Subdomain ${one.id} needs a positive weight for each of its ${one.shared.length} shared unknowns.`;
        throw new InputError('invalid-option', { key: 'scaling', message });
      }),
    );
    return stack.normalize(weights).map((own) => diagonalMatrix(own));
  };
}

const SCALINGS = {
  multiplicity: proportionalScaling(({ shared }) => new Float64Array(shared.length).fill(1)),
  stiffness: proportionalScaling(({ matrix, shared }) => pick(diagonal(matrix), shared)),
  deluxe: deluxeScaling,
};

/**
 * How the subdomains' values at a shared unknown are averaged:
 * - `multiplicity`: equally, which is poor where the coefficient jumps.
 * - `stiffness`: by the diagonal of each side's matrix, and so by its coefficient.
 * - `deluxe`: by each side's Schur complement on the whole face or edge. It takes a solve for each shared unknown.
 */
export type ScalingName = keyof typeof SCALINGS;

/** Collective. The matrix that takes a residual r to the subdomains' shares Dᵢᵀ Rᵢ r. Its adjoint averages their values. */
export function weightedRestriction(
  structure: Substructuring,
  scaling: ScalingName | InterfaceScaling = 'stiffness',
): DistributedMatrix {
  if (typeof scaling !== 'function' && !Object.hasOwn(SCALINGS, scaling)) {
    const hint = suggest(scaling, Object.keys(SCALINGS));
    throw new InputError('invalid-option', { key: 'scaling', message: `Unknown scaling "${scaling}".`, hint });
  }
  const { system, stack } = structure;
  const { context, rowDistribution } = system.matrix;
  const { total } = rowDistribution;
  const blocks = (typeof scaling === 'function' ? scaling : SCALINGS[scaling])(structure);
  const rows = blocks.map((block, s) => relabelColumns(transpose(block), total, (place) => stack.sets[s][place]));
  return new DistributedMatrix(
    context,
    stackRows(rows, { columns: total, complex: false }),
    stack.distribution,
    rowDistribution,
  );
}
