import type { SparseMatrix } from '@schwarzkit/core';
import { diagonal, product, transpose } from '@schwarzkit/linalg';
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

/**
 * Greedy aggregation (Vaněk, Mandel and Brezina, Computing 56, 1996). A coupling is an entry against the sign of the
 * diagonal. It is strong when it reaches `threshold` times the strongest of both its rows, so that no aggregate
 * reaches across a jump in the coefficients or against an anisotropy.
 */
export function aggregate(matrix: SparseMatrix, threshold: number): Aggregates {
  const { rows, start, index, values } = matrix;
  const d = diagonal(matrix);
  const bar = new Float64Array(rows);
  const NONE = -1;
  const FREE = -2;
  const aggregateOf = new Int32Array(rows).fill(FREE);
  for (let i = 0; i < rows; i++) {
    const sign = d[i] < 0 ? 1 : -1;
    let total = 0;
    for (let k = start[i]; k < start[i + 1]; k++) {
      if (index[k] === i) continue;
      bar[i] = Math.max(bar[i], threshold * sign * values[k]);
      total += Math.abs(values[k]);
    }
    if (total <= DOMINATED * Math.abs(d[i])) aggregateOf[i] = NONE;
  }
  const coupling = (i: number, k: number): number => (d[i] < 0 ? values[k] : -values[k]);
  const strong = (i: number, k: number): boolean => {
    const size = coupling(i, k);
    return size > 0 && size >= bar[i] && size >= bar[index[k]] && aggregateOf[index[k]] !== NONE;
  };

  // A node whose strong neighbours are all free founds an aggregate with them.
  let count = 0;
  for (let i = 0; i < rows; i++) {
    if (aggregateOf[i] !== FREE) continue;
    let neighbours = 0;
    let k = start[i];
    for (; k < start[i + 1]; k++) {
      if (!strong(i, k)) continue;
      if (aggregateOf[index[k]] !== FREE) break;
      neighbours++;
    }
    if (k < start[i + 1] || neighbours === 0) continue;
    for (k = start[i]; k < start[i + 1]; k++) if (strong(i, k)) aggregateOf[index[k]] = count;
    aggregateOf[i] = count++;
  }

  // The rest join the founded aggregate that pulls hardest on them, or stand alone.
  const founded = aggregateOf.slice();
  for (let i = 0; i < rows; i++) {
    if (founded[i] !== FREE) continue;
    let best = 0;
    for (let k = start[i]; k < start[i + 1]; k++) {
      const size = coupling(i, k);
      if (founded[index[k]] < 0 || size < bar[i] || size <= best) continue;
      best = size;
      aggregateOf[i] = founded[index[k]];
    }
    if (best === 0) aggregateOf[i] = bar[i] > 0 ? count++ : NONE;
  }
  return { count, aggregateOf };
}
