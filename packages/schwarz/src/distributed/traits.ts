import { InputError, type Communicator, type SparseMatrix, type Traits } from '@schwarzkit/core';
import { asymmetry, inPieces } from '@schwarzkit/linalg';
import { singleRank } from '@schwarzkit/parallel';
import { onAllRanks, reduce } from './context.js';
import type { Distribution } from './distribution.js';
import { Halo } from './halo.js';
import { squareBlock } from './neighbourhood.js';
import { realPart } from './rows.js';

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

/** Over some rows: the largest |aᵢⱼ|, and 1 if a minor of order one or two is not positive. */
function survey({ start, index, values }: SparseMatrix, from: number, to: number, findings: Float64Array): void {
  for (let i = from; i < to; i++) {
    const end = start[i + 1];
    let pivot = 0;
    let others = 0;
    for (let k = start[i]; k < end; k++) {
      if (index[k] === i) pivot = values[k];
      else if (Math.abs(values[k]) > others) others = Math.abs(values[k]);
    }
    if (Math.abs(pivot) > findings[0] || others > findings[0]) findings[0] = Math.max(Math.abs(pivot), others);
    if (!(pivot > 0)) findings[1] = 1;
    // An entry below both of its diagonals passes, so each row tests only those that reach its own.
    for (let k = start[i]; k < end && others >= pivot && !findings[1]; k++) {
      const j = index[k];
      const size = Math.abs(values[k]);
      if (j !== i && size >= pivot && size * size >= pivot * entryAt(start, index, values, j, j)) findings[1] = 1;
    }
  }
}

function mix(word: number): number {
  const product = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  return product ^ (product >>> 15);
}

/** A hash of some rows, to which an entry and its mirror image add opposite amounts if their `bits` are the same. */
function imbalance({ start, index }: SparseMatrix, bits: Int32Array, from: number, to: number): number {
  let sum = 0;
  for (let i = from, k = start[from]; i < to; i++) {
    for (const end = start[i + 1]; k < end; k++) {
      const j = index[k];
      const hash = mix(mix(Math.imul(i ^ j, 0x9e3779b1) + i + j + bits[2 * k + 1]) ^ bits[2 * k]);
      sum = (sum + Math.imul(hash, ((j - i) >> 31) - ((i - j) >> 31))) | 0;
    }
  }
  return sum;
}

function isMirrored({ start, index, values }: SparseMatrix, from: number, to: number, slack: number): boolean {
  for (let i = from, k = start[from]; i < to; i++) {
    for (const end = start[i + 1]; k < end; k++) {
      if (Math.abs(values[k] - entryAt(start, index, values, index[k], i)) > slack) return false;
    }
  }
  return true;
}

/** Collective. Each rank reads some rows of a square matrix that has every row that those reach. */
function agreedTraits(
  matrix: SparseMatrix,
  first: number,
  last: number,
  communicator: Communicator,
): Pick<Traits, 'symmetric' | 'definite'> {
  const real = realPart(matrix);
  const findings = new Float64Array(2);
  inPieces(last, (from, to) => survey(real, from, to, findings), first);
  const { values } = matrix;
  let own = 0;
  for (let k = 0; matrix.complex && k < values.length; k += 2)
    own = Math.max(own, Math.hypot(values[k], values[k + 1]));
  findings[0] = Math.max(findings[0], own);
  communicator.allReduce(findings, 'max');
  const slack = ROUNDING * findings[0];

  function isSymmetric(): boolean {
    if (matrix.complex) return onAllRanks(communicator, asymmetry(matrix) * own <= slack);
    // The hash reads in order, where looking up each mirror image misses the cache. It settles exact symmetry.
    const bits = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
    let sum = 0;
    inPieces(last, (from, to) => (sum = (sum + imbalance(matrix, bits, from, to)) | 0), first);
    if ((reduce(communicator, sum, 'sum') | 0) === 0) return true;
    let mirrored = true;
    inPieces(last, (from, to) => (mirrored &&= isMirrored(matrix, from, to, slack)), first);
    return onAllRanks(communicator, mirrored);
  }
  const symmetric = isSymmetric();
  return { symmetric, definite: symmetric && !findings[1] };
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
