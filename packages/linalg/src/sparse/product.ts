import { InputError, type SparseMatrix } from '@schwarzkit/core';
import { toComplex } from './build.js';
import { shapeOf, widthOf } from './check.js';
import { withRoom } from './growth.js';
import { sortRange } from './sort.js';

const SAMPLED_ROWS = 2000;
const SLACK = 1.05;
const GOLDEN_RATIO = 0.6180339887498949;

/** The product under construction, and a dense accumulator for one of its rows. */
interface Work {
  readonly start: Int32Array;
  readonly index: Int32Array;
  readonly values: Float64Array;
  readonly lastRow: Int32Array;
  readonly sums: Float64Array;
}

/** The number of entries of A B, from a sample of its rows: counting them all would take a third of the time. */
function estimateEntries(A: SparseMatrix, B: SparseMatrix, lastRow: Int32Array): number {
  const samples = Math.min(A.rows, SAMPLED_ROWS);
  let count = 0;
  for (let sample = 0; sample < samples; sample++) {
    // An irrational stride cannot fall in step with a grid.
    const i = samples === A.rows ? sample : Math.floor(((sample * GOLDEN_RATIO) % 1) * A.rows);
    const mark = -2 - sample;
    for (let p = A.start[i]; p < A.start[i + 1]; p++) {
      for (let q = B.start[A.index[p]]; q < B.start[A.index[p] + 1]; q++) {
        if (lastRow[B.index[q]] !== mark) count++;
        lastRow[B.index[q]] = mark;
      }
    }
  }
  return samples === A.rows ? count : Math.ceil((SLACK * count * A.rows) / samples);
}

/** Computes rows from `first` on, and returns the first that may not have fitted. */
function realRows(
  A: SparseMatrix,
  B: SparseMatrix,
  first: number,
  { start, index, values, lastRow, sums }: Work,
): number {
  const { rows, start: aStart, index: aIndex, values: a } = A;
  const { columns, start: bStart, index: bIndex, values: b } = B;
  const safe = index.length - columns;
  let i = first;
  for (let count = start[i]; i < rows && count <= safe; i++) {
    const from = count;
    for (let p = aStart[i], aEnd = aStart[i + 1]; p < aEnd; p++) {
      const k = aIndex[p];
      const factor = a[p];
      for (let q = bStart[k], bEnd = bStart[k + 1]; q < bEnd; q++) {
        const j = bIndex[q];
        if (lastRow[j] === i) sums[j] += factor * b[q];
        else {
          lastRow[j] = i;
          index[count++] = j;
          sums[j] = factor * b[q];
        }
      }
    }
    sortRange(index, from, count);
    for (let q = from; q < count; q++) values[q] = sums[index[q]];
    start[i + 1] = count;
  }
  return i;
}

function complexRows(
  A: SparseMatrix,
  B: SparseMatrix,
  first: number,
  { start, index, values, lastRow, sums }: Work,
): number {
  const { rows, start: aStart, index: aIndex, values: a } = A;
  const { columns, start: bStart, index: bIndex, values: b } = B;
  const safe = index.length - columns;
  let i = first;
  for (let count = start[i]; i < rows && count <= safe; i++) {
    const from = count;
    for (let p = aStart[i], aEnd = aStart[i + 1]; p < aEnd; p++) {
      const k = aIndex[p];
      const re = a[2 * p];
      const im = a[2 * p + 1];
      for (let q = bStart[k], bEnd = bStart[k + 1]; q < bEnd; q++) {
        const j = bIndex[q];
        if (lastRow[j] !== i) {
          lastRow[j] = i;
          index[count++] = j;
          sums[2 * j] = sums[2 * j + 1] = 0;
        }
        sums[2 * j] += re * b[2 * q] - im * b[2 * q + 1];
        sums[2 * j + 1] += re * b[2 * q + 1] + im * b[2 * q];
      }
    }
    sortRange(index, from, count);
    for (let q = from; q < count; q++) {
      values[2 * q] = sums[2 * index[q]];
      values[2 * q + 1] = sums[2 * index[q] + 1];
    }
    start[i + 1] = count;
  }
  return i;
}

/** A B, in one pass with a dense accumulator (Gustavson 1978). Entries that cancel stay in the pattern. */
export function product(A: SparseMatrix, B: SparseMatrix): SparseMatrix {
  if (A.columns !== B.rows) {
    throw new InputError('size-mismatch', { message: `Cannot multiply ${shapeOf(A)} by ${shapeOf(B)}.` });
  }
  const [rows, columns, complex] = [A.rows, B.columns, A.complex || B.complex];
  const [left, right] = complex ? [toComplex(A), toComplex(B)] : [A, B];
  const width = widthOf({ complex });
  const start = new Int32Array(rows + 1);
  const lastRow = new Int32Array(columns).fill(-1);
  const sums = new Float64Array(width * columns);
  // Room for one full row is kept free. Memory that is never written costs nothing.
  let index = new Int32Array(estimateEntries(A, B, lastRow) + columns);
  let values = new Float64Array(width * index.length);
  for (let done = 0; done < rows;) {
    index = withRoom(index, start[done] + columns);
    values = withRoom(values, width * index.length);
    done = (complex ? complexRows : realRows)(left, right, done, { start, index, values, lastRow, sums });
  }
  const count = start[rows];
  const trim = 2 * count < index.length ? 'slice' : 'subarray';
  return { rows, columns, start, index: index[trim](0, count), values: values[trim](0, width * count), complex };
}
