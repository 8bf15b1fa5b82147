import { InputError, type SparseMatrix } from '@schwarzkit/core';
import { kernelLoader } from '../kernels/load.js';
import { PIECE } from '../kernels/pieces.js';
import { binary, type Kernels } from '../kernels/product.generated.js';
import type { Heap } from '../memory/heap.js';
import { Lease } from '../memory/lease.js';
import { shapeOf } from './check.js';

const kernelsOn = /* @__PURE__ */ kernelLoader<Kernels>(binary);

const SAMPLED_ROWS = 400;
const SLACK = 1.1;
const GOLDEN_RATIO = 0.6180339887498949;

/**
 * The sum of a block and a border that is at least as large, with the block in its top left corner. A rank's own
 * entries can so stay where they lie, while the border holds the few that involve other ranks.
 */
export interface BorderedMatrix {
  readonly inner: SparseMatrix;
  readonly border?: SparseMatrix;
}

const extentOf = ({ inner, border }: BorderedMatrix): SparseMatrix => border ?? inner;

/** The entries of a matrix, from a sample of its rows. An irrational stride cannot fall in step with a grid. */
function estimateEntries(rows: number, lengthOf: (row: number) => number): number {
  const samples = Math.min(rows, 4 + (rows >> 5), SAMPLED_ROWS);
  let count = 0;
  for (let sample = 0; sample < samples; sample++) count += lengthOf(Math.floor(((sample * GOLDEN_RATIO) % 1) * rows));
  return samples && Math.ceil((SLACK * count * rows) / samples);
}

function requireChain(factors: readonly BorderedMatrix[]): void {
  factors.forEach((factor, k) => {
    if (factor.inner.complex || factor.border?.complex) {
      throw new InputError('not-real', { message: 'A factor is complex.', hint: 'product() takes complex matrices.' });
    }
    if (k === 0 || extentOf(factors[k - 1]).columns === extentOf(factor).rows) return;
    const message = `Cannot multiply ${shapeOf(extentOf(factors[k - 1]))} by ${shapeOf(extentOf(factor))}.`;
    throw new InputError('size-mismatch', { message });
  });
}

function blank(heap: Heap, rows: number, columns: number, room: number): SparseMatrix {
  const start = heap.integers(rows + 1);
  return { rows, columns, start, index: heap.integers(room), values: heap.vector(room), complex: false };
}

function grown(heap: Heap, matrix: SparseMatrix, factor: number): SparseMatrix {
  const index = heap.integers(Math.ceil(factor * matrix.index.length) + 64);
  const values = heap.vector(index.length);
  index.set(matrix.index);
  values.set(matrix.values);
  heap.release(matrix.index);
  heap.release(matrix.values);
  return { ...matrix, index, values };
}

function trimmed(matrix: SparseMatrix): SparseMatrix {
  const count = matrix.start[matrix.rows];
  return { ...matrix, index: matrix.index.subarray(0, count), values: matrix.values.subarray(0, count) };
}

/**
 * The first factor's inner rows of A B or A B C, for real matrices, formed in a heap with no intermediate matrix.
 * Factors that are there already are read in place. Columns beyond the last factor's block go to the result's border.
 * The caller releases the result's arrays.
 */
export function residentProduct(
  factors: readonly [BorderedMatrix, BorderedMatrix] | readonly [BorderedMatrix, BorderedMatrix, BorderedMatrix],
  heap: Heap,
): BorderedMatrix {
  requireChain(factors);
  const { rows } = factors[0].inner;
  const last = factors[factors.length - 1];
  const kernels = kernelsOn(heap);
  return Lease.during(heap, (lease) => {
    const [A, B, C = 0] = factors.map(({ inner, border }) => lease.describe(inner, border));
    const width = Math.max(extentOf(factors[1]).columns, extentOf(last).columns);
    const row = lease.record(lease.integers(width + 1), lease.integers(Math.ceil(width / 4)), lease.vector(width));
    const spare = lease.record(lease.integers(width), lease.vector(width));
    const entries = estimateEntries(rows, (i) => kernels.rowLength(A, B, C, row, spare, i));
    let inner = blank(heap, rows, last.inner.columns, entries);
    let border = last.border && blank(heap, rows, last.border.columns, entries >> 6);
    for (let i = 0, result = lease.describe(inner, border); i < rows;) {
      const to = Math.min(rows, i + PIECE);
      const stop = kernels.appendRows(A, B, C, row, spare, result, i, to);
      if ((i = Math.floor(stop / 2)) === to) continue;
      if (border && stop % 2 === 1) border = grown(heap, border, 3);
      else inner = grown(heap, inner, 1.5);
      result = lease.describe(inner, border);
    }
    return { inner: trimmed(inner), border: border && trimmed(border) };
  });
}
