import type { SparseMatrix } from '@schwarzkit/core';
import { diagonal, product, transpose, inPieces, type BorderedMatrix, type Lease } from '@schwarzkit/linalg';
import { range } from '../../distributed/indices.js';
import { strengthOf } from '../strength.js';
import { kernelsOn } from './kernels.js';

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

/**
 * Greedy aggregation (Vaněk, Mandel and Brezina, Computing 56, 1996). A coupling is an entry against the sign of the
 * diagonal. It is strong when it reaches `threshold` times the strongest of both its rows, so that no aggregate
 * reaches across a jump in the coefficients or against an anisotropy.
 */
export function aggregate(lease: Lease, source: BorderedMatrix, threshold: number): Aggregates {
  const { found, join } = kernelsOn(lease.heap);
  const { rows, matrix, scale } = strengthOf(lease, source, { threshold, dominated: DOMINATED });
  const home = lease.integers(rows).byteOffset;
  const aggregateOf = lease.integers(rows);
  let count = 0;
  inPieces(rows, (from, to) => (count = found(matrix, scale.byteOffset, home, count, from, to)));
  inPieces(rows, (from, to) => (count = join(matrix, scale.byteOffset, home, aggregateOf.byteOffset, count, from, to)));
  return { count, aggregateOf };
}
