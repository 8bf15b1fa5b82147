import type { SparseMatrix } from '@schwarzkit/core';
import type { SomeRows } from '@schwarzkit/linalg';
import type { Level } from '../../decomposition/decomposition.js';
import { Distribution } from '../../distributed/distribution.js';
import { concatenate, lowerBound, pick } from '../../distributed/indices.js';
import { DistributedMatrix } from '../../distributed/matrix.js';
import { compacted, fetchFromOwners, fetchRows, rowsReaching } from '../../distributed/products.js';
import { blank, copyRows, realPart, trimmed } from '../../distributed/rows.js';
import { joinRows } from '../../distributed/split.js';
import type { CoarseBasis } from '../coarse-correction.js';
import type { CoarseSpace } from '../coarse-space.js';
import { Interpolation } from './interpolation.js';
import { splitting } from './splitting.js';
import { strengthOf, type Strength } from './strength.js';

export interface ClassicalOptions {
  /** The share of a row's strongest coupling that another must reach to count. Default: 0.25. */
  readonly threshold?: number;
}

/** An unknown is interpolated from no more coarse ones than this, which keeps the coarse matrices sparse. */
const MOST_WEIGHTS = 4;

/** The strength of a rank's own block, judged against whole rows. */
function innerStrength(matrix: DistributedMatrix, threshold: number): Strength {
  const { rimRows, rowDistribution } = matrix;
  const strength = strengthOf(realPart(matrix.residentInner()), threshold);
  const diagonals = rimRows.map((row) => rowDistribution.first + row);
  const { scale } = strengthOf(realPart(matrix.rowsAt(rimRows)), threshold, diagonals);
  rimRows.forEach((row, k) => (strength.scale[row] = scale[k]));
  return strength;
}

/** Collective. The rows of P that may reach other ranks, from the block of the matrix within two steps of them. */
function rowsNearRim(
  matrix: DistributedMatrix,
  coarseOf: Int32Array,
  coarse: Distribution,
  threshold: number,
): SomeRows {
  const owners = matrix.rowDistribution;
  const rows = rowsReaching(matrix, matrix.rimRows);
  const neighbours = compacted(
    matrix.rowsAt(rows),
    rows.map((row) => owners.first + row),
  ).used;
  const { used: near, compact } = compacted(realPart(fetchRows(matrix, neighbours)), neighbours);
  // The outermost unknowns are only interpolated from, so their rows stay empty.
  const start = new Int32Array(near.length + 1);
  for (let i = 0, k = 0; i < near.length; i++) start[i + 1] = compact.start[neighbours[k] === near[i] ? ++k : k];
  const block = { ...compact, rows: near.length, start };
  const numbers = fetchFromOwners(owners, near, (positions) =>
    pick(coarseOf, positions).map((own) => (own < 0 ? own : coarse.first + own)),
  );
  const interpolation = new Interpolation(strengthOf(block, threshold), concatenate(Int32Array, numbers), MOST_WEIGHTS);
  const entries = blank(rows.length, MOST_WEIGHTS * rows.length, { columns: coarse.total, complex: false });
  rows.forEach((row, k) => interpolation.append(lowerBound(near, owners.first + row), entries, k));
  return { rows, entries: trimmed(entries) };
}

function interpolateAll(interpolation: Interpolation, given: SomeRows, result: SparseMatrix): SparseMatrix {
  for (let i = 0, k = 0; i < result.rows; i++) {
    if (k < given.rows.length && given.rows[k] === i) copyRows(given.entries, k, ++k, result, i);
    else interpolation.append(i, result, i);
  }
  return trimmed(result);
}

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
  const { context, size, rowDistribution } = matrix;
  const strength = innerStrength(matrix, threshold);
  const { count, coarseOf } = splitting(strength);
  const distribution = Distribution.of(context.communicator, count);
  const rows = joinRows(rowsNearRim(matrix, coarseOf, distribution, threshold), distribution, (given) => {
    const room = blank(size, count + MOST_WEIGHTS * (size - count), { columns: count, complex: false }, context.heap);
    return interpolateAll(new Interpolation(strength, coarseOf, MOST_WEIGHTS), given, room);
  });
  return {
    rows: new DistributedMatrix(context, rows, rowDistribution, distribution),
    distribution,
    nearNullSpace: nearNullSpace.map((vector) => atCoarse(vector, coarseOf, count)),
  };
}

/** A coarse space from the matrix of a scalar problem alone, by classical coarsening. It keeps up to half the unknowns. */
export function classicalCoarsening(options: ClassicalOptions = {}): CoarseSpace {
  return { basis: (parts) => classicalBasis(parts, options) };
}
