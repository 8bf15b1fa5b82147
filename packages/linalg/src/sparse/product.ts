import { InputError, type SparseMatrix } from '@schwarzkit/core';
import { toComplex } from './build.js';
import { shapeOf } from './check.js';
import { sortRange } from './sort.js';

/** The row starts of A B. */
function countRows(A: SparseMatrix, B: SparseMatrix): Int32Array {
  const { rows, start: aStart, index: aIndex } = A;
  const { start: bStart, index: bIndex } = B;
  const lastRow = new Int32Array(B.columns).fill(-1);
  const start = new Int32Array(rows + 1);
  for (let i = 0, p = 0, count = 0; i < rows; i++) {
    for (const aEnd = aStart[i + 1]; p < aEnd; p++) {
      const k = aIndex[p];
      for (let q = bStart[k], bEnd = bStart[k + 1]; q < bEnd; q++) {
        const j = bIndex[q];
        count += Number(lastRow[j] !== i);
        lastRow[j] = i;
      }
    }
    start[i + 1] = count;
  }
  return start;
}

/** A B, row by row with a dense accumulator (Gustavson 1978). Entries that cancel stay in the pattern. */
export function product(A: SparseMatrix, B: SparseMatrix): SparseMatrix {
  if (A.columns !== B.rows) {
    throw new InputError('size-mismatch', { message: `Cannot multiply ${shapeOf(A)} by ${shapeOf(B)}.` });
  }
  const complex = A.complex || B.complex;
  const { rows, start: aStart, index: aIndex, values: a } = complex ? toComplex(A) : A;
  const { columns, start: bStart, index: bIndex, values: b } = complex ? toComplex(B) : B;
  const start = countRows(A, B);
  const index = new Int32Array(start[rows]);
  const values = new Float64Array(complex ? 2 * index.length : index.length);
  const lastRow = new Int32Array(columns).fill(-1);
  const sums = new Float64Array(complex ? 2 * columns : columns);
  for (let i = 0, p = 0, count = 0; i < rows; i++) {
    for (const aEnd = aStart[i + 1]; p < aEnd; p++) {
      const k = aIndex[p];
      for (let q = bStart[k], bEnd = bStart[k + 1]; q < bEnd; q++) {
        const j = bIndex[q];
        if (lastRow[j] !== i) {
          lastRow[j] = i;
          index[count++] = j;
        }
        if (complex) {
          sums[2 * j] += a[2 * p] * b[2 * q] - a[2 * p + 1] * b[2 * q + 1];
          sums[2 * j + 1] += a[2 * p] * b[2 * q + 1] + a[2 * p + 1] * b[2 * q];
        } else sums[j] += a[p] * b[q];
      }
    }
    sortRange(index, start[i], count);
    for (let q = start[i]; q < count; q++) {
      const j = index[q];
      if (complex) {
        values[2 * q] = sums[2 * j];
        values[2 * q + 1] = sums[2 * j + 1];
        sums[2 * j] = sums[2 * j + 1] = 0;
      } else {
        values[q] = sums[j];
        sums[j] = 0;
      }
    }
  }
  return { rows, columns, start, index, values, complex };
}
