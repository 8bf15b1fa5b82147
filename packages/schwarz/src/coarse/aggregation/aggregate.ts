import type { SparseMatrix } from '@schwarzkit/core';
import { diagonal, product, transpose, type SomeRows } from '@schwarzkit/linalg';
import { range } from '../../distributed/indices.js';

/** The aggregate of each node. A node that relaxation solves on its own is in none, and has −1. */
export interface Aggregates {
  readonly count: number;
  readonly aggregateOf: Int32Array;
}

/** Rows whose couplings sum to less than this share of the diagonal need no coarse level. */
const DOMINATED = 0.2;

/**
 * A matrix over the nodes, with 1 on its diagonal and −‖Aᵢⱼ‖ / √(‖Aᵢᵢ‖ ‖Aⱼⱼ‖) off it, so that the blocks of a system
 * aggregate like the entries of a scalar problem.
 */
export function nodeCouplings(matrix: SparseMatrix, nodeStart: Int32Array): SparseMatrix {
  const unknowns = matrix.rows;
  const members = {
    rows: nodeStart.length - 1,
    columns: unknowns,
    start: nodeStart,
    index: range(unknowns),
    values: new Float64Array(unknowns).fill(1),
    complex: false,
  };
  const squares = { ...matrix, values: matrix.values.map((value) => value * value) };
  const blocks = product(members, product(squares, transpose(members)));
  const own = diagonal(blocks).map(Math.sqrt);
  for (let i = 0; i < blocks.rows; i++) {
    for (let k = blocks.start[i]; k < blocks.start[i + 1]; k++) {
      const j = blocks.index[k];
      blocks.values[k] = i === j ? 1 : -Math.sqrt(blocks.values[k] / (own[i] * own[j]));
    }
  }
  return blocks;
}

const NONE = -1;
const FREE = -2;

/** A matrix, with what makes its entries couplings (a sign for each row), and the least that is strong in each row. */
interface Couplings {
  readonly matrix: SparseMatrix;
  readonly sign: Int8Array;
  readonly bar: Float64Array;
}

/** The rows that reach other ranks, whole. The block's columns start at `first` in them. */
interface Rim extends SomeRows {
  readonly first: number;
}

/** Fills in the signs and bars, and frees each node that is not dominated by its diagonal. With `rim`, of those rows. */
function weigh({ matrix, sign, bar }: Couplings, threshold: number, aggregateOf: Int32Array, rim?: Rim): void {
  const { rows, start, index, values } = rim?.entries ?? matrix;
  for (let row = 0; row < rows; row++) {
    const i = rim ? rim.rows[row] : row;
    const own = rim ? rim.first + i : i;
    let pivot = 0;
    let total = 0;
    let least = 0;
    let greatest = 0;
    for (let k = start[row], end = start[row + 1]; k < end; k++) {
      const value = values[k];
      if (index[k] === own) pivot = value;
      else {
        total += Math.abs(value);
        if (value < least) least = value;
        if (value > greatest) greatest = value;
      }
    }
    sign[i] = pivot < 0 ? 1 : -1;
    bar[i] = threshold * (pivot < 0 ? greatest : -least);
    aggregateOf[i] = total <= DOMINATED * Math.abs(pivot) ? NONE : FREE;
  }
}

/** A node whose strong neighbours are all free founds an aggregate with them. Returns how many were founded. */
function found({ matrix, sign, bar }: Couplings, aggregateOf: Int32Array): number {
  const { rows, start, index, values } = matrix;
  const members: number[] = [];
  let count = 0;
  for (let i = 0; i < rows; i++) {
    if (aggregateOf[i] !== FREE) continue;
    const end = start[i + 1];
    let neighbours = 0;
    let k = start[i];
    for (; k < end; k++) {
      const j = index[k];
      const size = sign[i] * values[k];
      if (size <= 0 || size < bar[i] || size < bar[j] || aggregateOf[j] === NONE) continue;
      if (aggregateOf[j] !== FREE) break;
      members[neighbours++] = j;
    }
    if (k < end || neighbours === 0) continue;
    while (neighbours > 0) aggregateOf[members[--neighbours]] = count;
    aggregateOf[i] = count++;
  }
  return count;
}

/** The rest join the founded aggregate that pulls hardest on them, or stand alone. Returns the new count. */
function join({ matrix, sign, bar }: Couplings, aggregateOf: Int32Array, count: number): number {
  const { rows, start, index, values } = matrix;
  const founded = aggregateOf.slice();
  for (let i = 0; i < rows; i++) {
    if (founded[i] !== FREE) continue;
    let best = 0;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const size = sign[i] * values[k];
      if (founded[index[k]] < 0 || size < bar[i] || size <= best) continue;
      best = size;
      aggregateOf[i] = founded[index[k]];
    }
    if (best === 0) aggregateOf[i] = bar[i] > 0 ? count++ : NONE;
  }
  return count;
}

/**
 * Greedy aggregation (Vaněk, Mandel and Brezina, Computing 56, 1996). A coupling is an entry against the sign of the
 * diagonal. It is strong when it reaches `threshold` times the strongest of both its rows, so that no aggregate
 * reaches across a jump in the coefficients or against an anisotropy.
 */
export function aggregate(matrix: SparseMatrix, threshold: number, rim?: Rim): Aggregates {
  const couplings = { matrix, sign: new Int8Array(matrix.rows), bar: new Float64Array(matrix.rows) };
  const aggregateOf = new Int32Array(matrix.rows);
  weigh(couplings, threshold, aggregateOf);
  // Where a row's strongest coupling leaves the rank, its weak ones must not pass for strong.
  if (rim) weigh(couplings, threshold, aggregateOf, rim);
  return { count: join(couplings, aggregateOf, found(couplings, aggregateOf)), aggregateOf };
}
