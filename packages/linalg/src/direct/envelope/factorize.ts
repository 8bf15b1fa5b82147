// The envelope method (Jennings, 1966) for matrices that are small or thin, as subdomains in the plane are. It stores
// a few times the entries of a sparse factorization, but needs no analysis and no indices, and all its loops are dense.
import type { SparseMatrix, Traits } from '@schwarzkit/core';
import type { Heap } from '../../memory/heap.js';
import { diagonalScales, realDiagonal, ROUNDING, symmetryOf } from '../entries.js';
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
/** Single precision holds the roots of diagonal entries from the reciprocal of this up to it, with room to spare. */
const RANGE = 1e40;

/** What the caller knows and allows. */
export interface EnvelopeRequest {
  readonly traits?: Partial<Traits>;
  /** Whether the factors may be rounded to single precision. */
  readonly single: boolean;
}

function isWithin(values: Float64Array, least: number, most: number): boolean {
  for (let i = 0; i < values.length; i++) if (!(values[i] >= least && values[i] <= most)) return false;
  return true;
}

/** Factorizes in double precision, into `kept`. Undefined if the envelope is too wide, or a pivot is not positive. */
function eliminate(A: SparseMatrix, symmetric: boolean, widest: number, kept: ArrayGroup): Envelope | undefined {
  const size = A.rows;
  const kernels = envelopeKernels(kept.heap);
  const work = new ArrayGroup(kept.heap);
  try {
    const start = work.copyOfIntegers(A.start);
    const index = work.copyOfIntegers(A.index);
    const position = work.integers(size).address;
    const order = kept.integers(size).address;
    const first = kept.integers(Math.ceil(size / 4) + 1).address;
    kernels.orderByLevels(size, start, index, order, position);
    const length = BLOCK * kernels.measureEnvelope(size, start, index, position, first);
    if (length > widest * size) return undefined;

    const lower = kept.numbers(symmetric ? length : 2 * length).address;
    const upper = symmetric ? lower : lower + 8 * length;
    kernels.placeInEnvelope(size, start, index, work.copyOfNumbers(A.values), position, first, lower, upper);
    const positive = kernels.eliminateEnvelope(size, first, lower, upper);
    return positive ? { size, order, first, length, lower, upper, single: false } : undefined;
  } finally {
    work.release();
  }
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
  if (A.complex || A.rows === 0 || A.rows > MOST_ROWS) return undefined;
  const diagonal = realDiagonal(A);
  if (!isWithin(diagonal, 1 / RANGE, RANGE)) return undefined;
  const symmetric = request.traits?.symmetric || symmetryOf(A, diagonal, ROUNDING) === 'hermitian';
  const kept = new ArrayGroup(heap.withRoom(6 * WIDEST * A.rows + 12 * A.index.length));
  let exact: EnvelopeFactors | undefined;
  try {
    const envelope = eliminate(A, symmetric, WIDEST / (request.single ? 4 : 8), kept);
    if (!envelope) return undefined;
    exact = new EnvelopeFactors(kept, envelope);
    const scales = diagonalScales(diagonal);
    const { backwardError, amplification, undetermined } = probe(A, exact, { rows: scales, columns: scales });
    if (!(backwardError <= STABLE) || undetermined !== undefined) return undefined;
    if (request.single && (symmetric ? Math.sqrt(amplification) : amplification) <= MOST_AMPLIFICATION) {
      return new EnvelopeFactors(kept, rounded(envelope, kept));
    }
    const factors = exact;
    exact = undefined;
    return factors;
  } finally {
    exact?.dispose();
    kept.release();
  }
}
