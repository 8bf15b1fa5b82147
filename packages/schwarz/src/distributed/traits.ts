import { InputError, type Communicator, type SparseMatrix, type Traits } from '@schwarzkit/core';
import { asymmetry } from '@schwarzkit/linalg';
import { singleRank } from '@schwarzkit/parallel';
import type { Distribution } from './distribution.js';
import { Halo } from './halo.js';
import { realPart, relabelColumns, sliceRows, stackRows } from './rows.js';

/** Asymmetry that assembling or printing a symmetric matrix can leave. */
const ROUNDING = 1e-13;

function entryAt(start: Int32Array, index: Int32Array, values: Float64Array, i: number, j: number): number {
  let low = start[i];
  const end = start[i + 1];
  for (let high = end; high - low > 8;) {
    const middle = (low + high) >> 1;
    if (index[middle] > j) high = middle;
    else low = middle;
  }
  while (low < end && index[low] < j) low++;
  return low < end && index[low] === j ? values[low] : 0;
}

/** Over some rows: the largest |aᵢⱼ|, the largest |aᵢⱼ − aⱼᵢ|, and 1 if a minor of order one or two is not positive. */
function survey({ start, index, values }: SparseMatrix, from: number, to: number, findings: Float64Array): void {
  for (let i = from; i < to; i++) {
    const pivot = entryAt(start, index, values, i, i);
    if (!(pivot > 0)) findings[2] = 1;
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = index[k];
      const value = values[k];
      if (Math.abs(value) > findings[0]) findings[0] = Math.abs(value);
      if (j === i) continue;
      const difference = Math.abs(value - entryAt(start, index, values, j, i));
      if (difference > findings[1]) findings[1] = difference;
      // An entry below both of its diagonals passes, so each row tests only those that reach its own.
      if (Math.abs(value) >= pivot && value * value >= pivot * entryAt(start, index, values, j, j)) findings[2] = 1;
    }
  }
}

/** Collective. Each rank reads some rows of a square matrix that has every row that those reach. */
function agreedTraits(
  matrix: SparseMatrix,
  from: number,
  to: number,
  communicator: Communicator,
): Pick<Traits, 'symmetric' | 'definite'> {
  const findings = new Float64Array(3);
  survey(realPart(matrix), from, to, findings);
  if (matrix.complex) {
    const { values } = matrix;
    for (let k = 0; k < values.length; k += 2)
      findings[0] = Math.max(findings[0], Math.hypot(values[k], values[k + 1]));
    findings[1] = asymmetry(matrix) * findings[0];
  }
  communicator.allReduce(findings, 'max');
  const [largest, difference, indefinite] = findings;
  const symmetric = difference <= ROUNDING * largest;
  return { symmetric, definite: symmetric && !indefinite };
}

/**
 * Whether a matrix is Hermitian, and looks definite: a positive diagonal that no 2 × 2 minor contradicts.
 * With a communicator it is collective: every rank passes the whole matrix, and reads a share of it.
 */
export function traitsOf(
  matrix: SparseMatrix,
  communicator: Communicator = singleRank(),
): Pick<Traits, 'symmetric' | 'definite'> {
  const { rows, columns } = matrix;
  if (rows !== columns) {
    throw new InputError('not-square', { message: `The matrix is ${rows} × ${columns}; it must be square.` });
  }
  const edge = (rank: number): number => Math.floor((rank * rows) / communicator.size);
  return agreedTraits(matrix, edge(communicator.rank), edge(communicator.rank + 1), communicator);
}

/** Collective. The same, where each rank has only its own rows. */
export function traitsOfBlock(block: SparseMatrix, layout: Distribution): Pick<Traits, 'symmetric' | 'definite'> {
  const halo = new Halo(layout, layout.ghostsOf(block.index));
  const ghosts = halo.rows(block);
  const rows = stackRows([sliceRows(ghosts, 0, halo.below), block, sliceRows(ghosts, halo.below, ghosts.rows)], block);
  const square = relabelColumns(rows, rows.rows, (column) => halo.position(column));
  return agreedTraits(square, halo.below, halo.below + block.rows, layout.communicator);
}
