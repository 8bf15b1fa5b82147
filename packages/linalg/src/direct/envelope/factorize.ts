// The envelope method (Jennings, 1966) for matrices that are small or thin, as subdomains in the plane are. It stores
// a few times the entries of a sparse factorization, but needs no analysis and no indices, and all its loops are dense.
import type { SparseMatrix, Traits } from '@schwarzkit/core';
import type { Heap } from '../../memory/heap.js';
import { diagonalScales, ROUNDING, symmetryOf } from '../entries.js';
import { ArrayGroup } from '../heap-arrays.js';
import { probe } from '../probe.js';
import { type Envelope, EnvelopeFactors, envelopeKernels } from './factors.js';

/** The entries in a block of the envelope. */
const BLOCK = 16;
/** The bytes for each row of a triangle, up to which a solve is as quick as one with sparse factors. */
const WIDEST = 288;
/** Few larger matrices are thin enough, and it takes a copy to find out. */
const MOST_ROWS = 20_000;
/** With a larger backward error, the matrix needs pivoting, or is not as symmetric as it was said to be. */
const STABLE = 1e-13;
/** Rounding the factors changes a solution by about 2⁻²⁴ κ, or 2⁻²⁴ √κ in Cholesky's. This keeps that to a percent. */
const MOST_AMPLIFICATION = 0.01 * 2 ** 24;
/** Factors of a singular matrix amplify by about 1 / ε. Well below that, no closer look is needed. */
const SUSPECT = 1e7;
/** Single precision holds the roots of diagonal entries from the reciprocal of this up to it, with room to spare. */
const RANGE = 1e40;

/** What the caller knows and allows. */
export interface EnvelopeRequest {
  readonly traits?: Partial<Traits>;
  /** Whether the factors may be rounded to single precision. */
  readonly single: boolean;
}

/** The addresses of a copy of A. */
interface Rows {
  readonly size: number;
  readonly start: number;
  readonly index: number;
  readonly values: number;
}

/** Factorizes in double precision, into `kept`. Undefined if the envelope is too wide, or a pivot is not positive. */
function eliminate(
  A: Rows,
  symmetric: boolean,
  widest: number,
  kept: ArrayGroup,
  work: ArrayGroup,
): Envelope | undefined {
  const { size, start, index, values } = A;
  const kernels = envelopeKernels(kept.heap);
  const position = work.integers(size).address;
  const order = kept.integers(size).address;
  const first = kept.integers(Math.ceil(size / 4) + 1).address;
  kernels.orderByLevels(size, start, index, order, position);
  const length = BLOCK * kernels.measureEnvelope(size, start, index, position, first);
  if (length > widest * size) return undefined;

  const lower = kept.numbers(symmetric ? length : 2 * length).address;
  const upper = symmetric ? lower : lower + 8 * length;
  kernels.placeInEnvelope(size, start, index, values, position, first, lower, upper);
  const positive = kernels.eliminateEnvelope(size, first, lower, upper);
  return positive ? { size, order, first, length, lower, upper, single: false } : undefined;
}

/** What one solve shows, on the system that is scaled to a unit diagonal. */
interface Finding {
  readonly backwardError: number;
  /** How much it enlarged its right-hand side: a rough condition number. */
  readonly amplification: number;
}

/** The first half of `probe`, in kernels: on thin factors, the whole would cost as much as the elimination. */
function trial(
  { size, start, index, values }: Rows,
  roots: number,
  factors: EnvelopeFactors,
  work: ArrayGroup,
): Finding {
  const kernels = envelopeKernels(work.heap);
  const [b, x] = [work.numbers(size), work.numbers(size)];
  kernels.trialLoad(size, roots, b.address);
  factors.apply(b.array, x.array);
  return {
    backwardError: kernels.trialError(size, start, index, values, roots, b.address, x.address),
    amplification: kernels.trialSize(size, roots, x.address),
  };
}

function isSingular(A: SparseMatrix, factors: EnvelopeFactors, diagonal: Float64Array): boolean {
  const scales = diagonalScales(diagonal);
  return probe(A, factors, { rows: scales, columns: scales }).undetermined !== undefined;
}

/** A copy of the factors, rounded to single precision. */
function rounded({ size, order, first, length, lower, upper }: Envelope, kept: ArrayGroup): Envelope {
  const { heap } = kept;
  const copy = (address: number, count: number): number =>
    kept.copyOfIntegers(new Int32Array(heap.memory.buffer, address, count));
  const count = lower === upper ? length : 2 * length;
  const { address } = kept.numbers(count / 2);
  envelopeKernels(heap).narrow(count, lower, address);
  return {
    size,
    order: copy(order, size),
    first: copy(first, Math.ceil(size / 4) + 1),
    length,
    lower: address,
    upper: address + (upper - lower) / 2,
    single: true,
  };
}

/**
 * Factorizes a real matrix that has a narrow envelope and needs no pivoting. Any other gives undefined, and so does
 * one that may be singular: the general method then decides.
 */
export function factorizeEnvelope(A: SparseMatrix, heap: Heap, request: EnvelopeRequest): EnvelopeFactors | undefined {
  const size = A.rows;
  if (A.complex || size === 0 || size > MOST_ROWS) return undefined;
  const kept = new ArrayGroup(heap.withRoom(6 * WIDEST * size + 12 * A.index.length));
  const work = new ArrayGroup(kept.heap);
  let exact: EnvelopeFactors | undefined;
  try {
    const [start, index] = [work.copyOfIntegers(A.start), work.copyOfIntegers(A.index)];
    const rows = { size, start, index, values: work.copyOfNumbers(A.values) };
    const [diagonal, roots] = [work.numbers(size), work.numbers(size).address];
    const kernels = envelopeKernels(kept.heap);
    if (!kernels.takeDiagonal(size, start, index, rows.values, RANGE, diagonal.address, roots)) return undefined;
    const symmetric = request.traits?.symmetric || symmetryOf(A, diagonal.array, ROUNDING) === 'hermitian';
    const envelope = eliminate(rows, symmetric, WIDEST / (request.single ? 4 : 8), kept, work);
    if (!envelope) return undefined;
    exact = new EnvelopeFactors(kept, envelope);
    const { backwardError, amplification } = trial(rows, roots, exact, work);
    if (!(backwardError <= STABLE) || (amplification > SUSPECT && isSingular(A, exact, diagonal.array)))
      return undefined;
    if (request.single && (symmetric ? Math.sqrt(amplification) : amplification) <= MOST_AMPLIFICATION) {
      return new EnvelopeFactors(kept, rounded(envelope, kept));
    }
    const factors = exact;
    exact = undefined;
    return factors;
  } finally {
    exact?.dispose();
    kept.release();
    work.release();
  }
}
