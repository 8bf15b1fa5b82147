import { InputError, type SparseMatrix } from '@schwarzkit/core';
import { kernelLoader } from '../kernels/load.js';
import { binary, type Kernels } from '../kernels/product.generated.js';
import type { Heap } from '../memory/heap.js';
import { Lease } from '../memory/lease.js';
import { shapeOf } from './check.js';

const kernelsOn = /* @__PURE__ */ kernelLoader<Kernels>(binary);

const SAMPLED_ROWS = 400;
const SLACK = 1.1;
const GOLDEN_RATIO = 0.6180339887498949;
/** A kernel is optimized while it runs, but only its next call gains, so long loops are cut into pieces. */
const ROWS_PER_CALL = 512;

/** Some rows of a matrix: row k of `entries` is its row `rows[k]`. They ascend. */
export interface SomeRows {
  readonly rows: Int32Array;
  readonly entries: SparseMatrix;
}

/** The entries of a matrix, from a sample of its rows. An irrational stride cannot fall in step with a grid. */
function estimateEntries(rows: number, lengthOf: (row: number) => number): number {
  const samples = Math.min(rows, 4 + (rows >> 5), SAMPLED_ROWS);
  let count = 0;
  for (let sample = 0; sample < samples; sample++) count += lengthOf(Math.floor(((sample * GOLDEN_RATIO) % 1) * rows));
  return samples && Math.ceil((SLACK * count * rows) / samples);
}

function requireChain(factors: readonly SparseMatrix[]): void {
  factors.forEach((factor, k) => {
    if (factor.complex) {
      throw new InputError('not-real', { message: 'A factor is complex.', hint: 'product() takes complex matrices.' });
    }
    if (k === 0 || factors[k - 1].columns === factor.rows) return;
    const message = `Cannot multiply ${shapeOf(factors[k - 1])} by ${shapeOf(factor)}.`;
    throw new InputError('size-mismatch', { message });
  });
}

/**
 * A B or A B C for real matrices, formed in a heap, with no intermediate matrix. Factors that are there already are
 * read in place. The `given` rows of the result are copied and not computed. The caller releases its three arrays.
 */
export function residentProduct(
  factors: readonly [SparseMatrix, SparseMatrix] | readonly [SparseMatrix, SparseMatrix, SparseMatrix],
  heap: Heap,
  given?: SomeRows,
): SparseMatrix {
  requireChain(factors);
  const { rows } = factors[0];
  const { columns } = factors[factors.length - 1];
  const kernels = kernelsOn(heap);
  const lease = new Lease(heap);
  const record = (...arrays: ArrayBufferView[]): number =>
    lease.adoptIntegers(Int32Array.from(arrays, (array) => array.byteOffset)).byteOffset;
  try {
    const [A, B, C = 0] = factors
      .map((factor) => lease.adoptMatrix(factor))
      .map(({ start, index, values }) => record(start, index, values));
    const width = Math.max(factors[1].columns, columns);
    const row = record(lease.integers(width + 1), lease.integers(Math.ceil(width / 4)), lease.vector(width));
    const spare = record(lease.integers(width + 1), lease.vector(width));
    const start = heap.integers(rows + 1);
    let index = heap.integers(estimateEntries(rows, (i) => kernels.rowLength(A, B, C, row, spare, i)));
    let values = heap.vector(index.length);
    let result = record(start, index, values);

    const grow = (): void => {
      const old = { index, values };
      index = heap.integers(Math.ceil(1.5 * index.length) + 64);
      values = heap.vector(index.length);
      index.set(old.index);
      values.set(old.values);
      heap.release(old.index);
      heap.release(old.values);
      result = record(start, index, values);
    };

    for (let i = 0, k = 0; i < rows;) {
      const next = given && k < given.rows.length ? given.rows[k] : rows;
      if (given && i === next) {
        const { entries } = given;
        const [from, to] = [entries.start[k], entries.start[++k]];
        while (start[i] + to - from > index.length) grow();
        index.set(entries.index.subarray(from, to), start[i]);
        values.set(entries.values.subarray(from, to), start[i]);
        start[i + 1] = start[i++] + to - from;
        continue;
      }
      const to = Math.min(next, i + ROWS_PER_CALL);
      i = kernels.appendRows(A, B, C, row, spare, result, index.length, i, to);
      if (i < to) grow();
    }
    const count = start[rows];
    return { rows, columns, start, index: index.subarray(0, count), values: values.subarray(0, count), complex: false };
  } finally {
    lease.end();
  }
}
