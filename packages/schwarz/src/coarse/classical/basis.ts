import { Lease } from '@schwarzkit/linalg';
import type { Level } from '../../decomposition/decomposition.js';
import { bordered } from '../../distributed/border.js';
import { Distribution } from '../../distributed/distribution.js';
import { DistributedMatrix } from '../../distributed/matrix.js';
import type { CoarseBasis } from '../coarse-correction.js';
import type { CoarseSpace } from '../coarse-space.js';
import { strengthOf } from '../strength.js';
import { interpolation } from './interpolation.js';
import { splitting } from './splitting.js';

export interface ClassicalOptions {
  /** The share of a row's strongest coupling that another must reach to count. Default: 0.25. */
  readonly threshold?: number;
}

/** The share of the diagonal up to which a row's couplings are left to relaxation. */
const DOMINATED = 0.1;

function atCoarse(vector: Float64Array, coarseOf: Int32Array, count: number): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < coarseOf.length; i++) if (coarseOf[i] >= 0) values[coarseOf[i]] = vector[i];
  return values;
}

/**
 * Collective. Classical algebraic coarsening on any level: some of the unknowns are the coarse ones, and the matrix's
 * own rows interpolate the rest. Each rank chooses among its own unknowns; the interpolation reaches across ranks.
 */
export function classicalBasis(level: Level, { threshold = 0.25 }: ClassicalOptions = {}): CoarseBasis {
  const { matrix, nearNullSpace } = level;
  const { context, rowDistribution } = matrix;
  matrix.residentInner();
  return Lease.during(context.heap, (lease) => {
    const strength = strengthOf(lease, bordered(matrix, lease), { threshold, dominated: DOMINATED });
    const chosen = splitting(strength);
    const distribution = Distribution.of(context.communicator, chosen.count);
    const rows = interpolation(matrix, strength, chosen, distribution);
    return {
      rows: new DistributedMatrix(context, rows, rowDistribution, distribution),
      distribution,
      nearNullSpace: nearNullSpace.map((vector) => atCoarse(vector, chosen.coarseOf, chosen.count)),
    };
  });
}

/** A coarse space from the matrix of a scalar problem alone, by classical coarsening. It keeps up to half the unknowns. */
export function classicalCoarsening(options: ClassicalOptions = {}): CoarseSpace {
  return { basis: (parts) => classicalBasis(parts, options) };
}
