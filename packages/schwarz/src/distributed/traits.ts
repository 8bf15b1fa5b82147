import { InputError, type Communicator, type SparseMatrix, type Traits } from '@schwarzkit/core';
import { asymmetry, inPieces } from '@schwarzkit/linalg';
import { singleRank } from '@schwarzkit/parallel';
import { onAllRanks, reduce } from './context.js';
import type { Distribution } from './distribution.js';
import { Halo } from './halo.js';
import { realPart, relabelColumns, sliceRows, stackRows } from './rows.js';

type Found = Pick<Traits, 'symmetric' | 'definite'>;

/** The rows of a matrix that a rank reads. */
interface Share {
  readonly matrix: SparseMatrix;
  readonly first: number;
  readonly last: number;
}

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

function mix(word: number): number {
  const product = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  return product ^ (product >>> 15);
}

/**
 * Reads some rows in order, with row i's diagonal in column i + `shift`. Raises `findings` to the largest |aᵢⱼ|, and to 1
 * where a diagonal entry is not the largest of its row and positive. Returns a hash, to which an entry and its mirror
 * image add opposite amounts if their `bits` are the same.
 */
function glance(
  { start, index, values }: SparseMatrix,
  bits: Int32Array,
  shift: number,
  from: number,
  to: number,
  findings: Float64Array,
): number {
  let sum = 0;
  for (let row = from, k = start[from]; row < to; row++) {
    const i = row + shift;
    let pivot = 0;
    let others = 0;
    for (const end = start[row + 1]; k < end; k++) {
      const j = index[k];
      if (j === i) pivot = values[k];
      else {
        if (Math.abs(values[k]) > others) others = Math.abs(values[k]);
        const hash = mix(mix(Math.imul(i ^ j, 0x9e3779b1) + i + j + bits[2 * k + 1]) ^ bits[2 * k]);
        sum = (j > i ? sum + hash : sum - hash) | 0;
      }
    }
    if (Math.abs(pivot) > findings[0] || others > findings[0]) findings[0] = Math.max(Math.abs(pivot), others);
    if (!(pivot > others)) findings[1] = 1;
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

function hasPositiveMinors({ start, index, values }: SparseMatrix, from: number, to: number): boolean {
  for (let i = from; i < to; i++) {
    const pivot = entryAt(start, index, values, i, i);
    if (!(pivot > 0)) return false;
    // An entry below both of its diagonals passes, so each row tests only those that reach its own.
    for (let k = start[i], end = start[i + 1]; k < end; k++) {
      const j = index[k];
      const size = Math.abs(values[k]);
      if (j !== i && size >= pivot && size * size >= pivot * entryAt(start, index, values, j, j)) return false;
    }
  }
  return true;
}

function isHermitian(matrix: SparseMatrix, communicator: Communicator): boolean {
  const { values } = matrix;
  let own = 0;
  for (let k = 0; k < values.length; k += 2) own = Math.max(own, Math.hypot(values[k], values[k + 1]));
  const slack = ROUNDING * reduce(communicator, own, 'max');
  return onAllRanks(communicator, asymmetry(matrix) * own <= slack);
}

/**
 * Collective. A glance at a rank's `own` rows settles the common case. Otherwise entries are looked up, which misses the
 * cache, in the same rows of a `square` matrix that has every row that they reach.
 */
function agreedTraits(own: Share, shift: number, square: () => Share, communicator: Communicator): Found {
  const real = realPart(own.matrix);
  const bits = new Int32Array(real.values.buffer, real.values.byteOffset, 2 * real.values.length);
  const findings = new Float64Array(2);
  let hash = 0;
  inPieces(own.last, (from, to) => (hash = (hash + glance(real, bits, shift, from, to, findings)) | 0), own.first);
  communicator.allReduce(findings, 'max');
  const [largest, doubtful] = findings;
  const exact = (reduce(communicator, hash, 'sum') | 0) === 0 && !own.matrix.complex;
  if (exact && !doubtful) return { symmetric: true, definite: true };

  const { matrix, first, last } = square();
  function everywhere(holds: (from: number, to: number) => boolean): boolean {
    let held = true;
    inPieces(last, (from, to) => (held &&= holds(from, to)), first);
    return onAllRanks(communicator, held);
  }
  const symmetric = matrix.complex
    ? isHermitian(matrix, communicator)
    : exact || everywhere((from, to) => isMirrored(matrix, from, to, ROUNDING * largest));
  if (!symmetric || !doubtful) return { symmetric, definite: symmetric };
  const minors = realPart(matrix);
  return { symmetric, definite: everywhere((from, to) => hasPositiveMinors(minors, from, to)) };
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
  const own = { matrix, first: edge(communicator.rank), last: edge(communicator.rank + 1) };
  return agreedTraits(own, 0, () => own, communicator);
}

/** Collective. The same, where each rank has only its own rows. */
export function traitsOfBlock(block: SparseMatrix, layout: Distribution): Pick<Traits, 'symmetric' | 'definite'> {
  function square(): Share {
    const halo = new Halo(layout, layout.ghostsOf(block.index));
    const ghosts = halo.rows(block);
    const rows = stackRows(
      [sliceRows(ghosts, 0, halo.below), block, sliceRows(ghosts, halo.below, ghosts.rows)],
      block,
    );
    const matrix = relabelColumns(rows, rows.rows, (column) => halo.position(column));
    return { matrix, first: halo.below, last: halo.below + block.rows };
  }
  return agreedTraits({ matrix: block, first: 0, last: block.rows }, layout.first, square, layout.communicator);
}
