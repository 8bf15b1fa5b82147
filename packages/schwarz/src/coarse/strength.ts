import { inPieces, kernelLoader, type BorderedMatrix, type Lease } from '@schwarzkit/linalg';
import { binary, type Kernels } from '../kernels/strength.generated.js';

const kernelsOn = /* @__PURE__ */ kernelLoader<Kernels>(binary);

/**
 * Unknown i depends strongly on j where aᵢⱼ is against the sign of the diagonal, and reaches a threshold times the
 * largest such entry of its row. That is where `aᵢⱼ · scale[i] ≥ 1`, which never holds on the diagonal.
 */
export interface Strength {
  /** Holds what is here, and what a coarsening builds on it. */
  readonly lease: Lease;
  readonly rows: number;
  /** The record of the matrix, for kernels. */
  readonly matrix: number;
  readonly scale: Float64Array;
}

interface Rule {
  readonly threshold: number;
  /** Rows whose couplings sum to no more than this share of the diagonal depend on nothing: relaxation solves them. */
  readonly dominated: number;
}

/** So that equal couplings are equally strong, whatever their rounding. */
const TIE = 1 + 1e-10;

/** The border counts too: where a row's strongest coupling leaves the rank, its weak ones must not pass for strong. */
export function strengthOf(lease: Lease, { inner, border }: BorderedMatrix, { threshold, dominated }: Rule): Strength {
  const { weigh } = kernelsOn(lease.heap);
  const { rows } = inner;
  const matrix = lease.describe(inner, border);
  const scale = lease.vector(rows);
  const factor = TIE / Math.max(threshold, Number.EPSILON);
  inPieces(rows, (from, to) => weigh(matrix, factor, dominated, scale.byteOffset, from, to));
  return { lease, rows, matrix, scale };
}
