import type { Adjacency, SparseMatrix } from '@schwarzkit/core';
import { widthOf } from '../../sparse/check.js';
import { storeReciprocal } from '../diagonal.js';
import { withRoom } from '../../sparse/growth.js';
import { ColumnQueue } from './column-queue.js';

/** A pivot this far below its diagonal entry is what cancellation left. */
const LOST_PIVOT = 1e-12;

export interface Elimination {
  /** The positions to keep, diagonal included. Without it, entries are kept by size. */
  readonly pattern: Adjacency | undefined;
  readonly dropTolerance: number;
  /** Adds what is dropped to the pivot, which keeps the row sums. */
  readonly modified: boolean;
  /** The diagonal of A is multiplied by 1 + shift. */
  readonly shift: number;
  readonly pivots: 'any' | 'real' | 'positive';
}

/**
 * Incomplete Gaussian elimination, row by row, into one matrix L + D + U with A ≈ (D + L) D⁻¹ (D + U). In this form
 * a forward and a backward Gauss-Seidel sweep solve with the factors. Returns the row instead if a pivot is unusable.
 */
export function eliminate(
  A: SparseMatrix,
  { pattern, dropTolerance, modified, shift, pivots }: Elimination,
): SparseMatrix | number {
  const { rows, complex } = A;
  const width = widthOf(A);
  const start = new Int32Array(rows + 1);
  const middle = new Int32Array(rows);
  let index = new Int32Array(pattern ? pattern.index.length : A.index.length + rows);
  let values = new Float64Array(width * index.length);
  const reciprocals = new Float64Array(width * rows);
  const row = new Float64Array(width * rows);
  const queue = new ColumnQueue(pattern ? 0 : rows);
  const keptIn = new Int32Array(pattern ? rows : 0).fill(-1);

  for (let i = 0, count = 0; i < rows; i++) {
    const end = pattern ? pattern.start[i + 1] : 0;
    if (pattern) for (let p = count; p < end; p++) keptIn[pattern.index[p]] = i;
    else queue.offer(i, i);
    let droppedRe = 0;
    let droppedIm = 0;
    let largest = 0;
    let diagonal = 0;
    for (let p = A.start[i]; p < A.start[i + 1]; p++) {
      const j = A.index[p];
      const factor = j === i ? 1 + shift : 1;
      const re = factor * A.values[width * p];
      const im = complex ? factor * A.values[2 * p + 1] : 0;
      const size = complex ? Math.hypot(re, im) : Math.abs(re);
      largest = Math.max(largest, size);
      if (j === i) diagonal = size;
      if (!pattern) queue.offer(i, j);
      else if (keptIn[j] !== i) {
        droppedRe += re;
        droppedIm += im;
        continue;
      }
      row[width * j] = re;
      if (complex) row[2 * j + 1] = im;
    }

    while (pattern ? count < end : queue.size > 0) {
      const k = pattern ? pattern.index[count] : queue.pop();
      const re = row[width * k];
      const im = complex ? row[2 * k + 1] : 0;
      row[width * k] = row[width * k + width - 1] = 0;
      if (!pattern && k !== i && (complex ? Math.hypot(re, im) : Math.abs(re)) <= dropTolerance * largest) {
        droppedRe += re;
        droppedIm += im;
        continue;
      }
      if (count === index.length) {
        index = withRoom(index, count + 1);
        values = withRoom(values, width * index.length);
      }
      if (k === i) middle[i] = count;
      index[count] = k;
      values[width * count] = re;
      if (complex) values[2 * count + 1] = im;
      count++;
      if (k >= i) continue;

      const byRe = complex ? re * reciprocals[2 * k] - im * reciprocals[2 * k + 1] : re * reciprocals[k];
      const byIm = complex ? re * reciprocals[2 * k + 1] + im * reciprocals[2 * k] : 0;
      for (let q = middle[k] + 1; q < start[k + 1]; q++) {
        const j = index[q];
        const updateRe = complex ? byRe * values[2 * q] - byIm * values[2 * q + 1] : byRe * values[q];
        const updateIm = complex ? byRe * values[2 * q + 1] + byIm * values[2 * q] : 0;
        if (!pattern) queue.offer(i, j);
        else if (keptIn[j] !== i) {
          droppedRe -= updateRe;
          droppedIm -= updateIm;
          continue;
        }
        row[width * j] -= updateRe;
        if (complex) row[2 * j + 1] -= updateIm;
      }
    }
    start[i + 1] = count;

    const at = width * middle[i];
    const re = (values[at] += modified ? droppedRe : 0);
    const im = complex ? (values[at + 1] = pivots === 'any' ? values[at + 1] + (modified ? droppedIm : 0) : 0) : 0;
    const size = pivots === 'positive' ? re : complex ? Math.hypot(re, im) : Math.abs(re);
    if (!(size > LOST_PIVOT * diagonal && size < Infinity)) return i;
    if (complex) storeReciprocal(re, im, reciprocals, 2 * i);
    else reciprocals[i] = 1 / re;
  }
  const count = start[rows];
  return {
    rows,
    columns: rows,
    start,
    index: index.subarray(0, count),
    values: values.subarray(0, width * count),
    complex,
  };
}

/** Overwrites the lower triangle of a symmetric pattern with the adjoint of the upper, which it equals to round-off. */
export function mirrorUpper({ rows, start, index, values, complex }: SparseMatrix): void {
  const cursor = start.slice();
  for (let i = 0; i < rows; i++) {
    for (let p = cursor[i] + 1; p < start[i + 1]; p++) {
      const q = cursor[index[p]]++;
      if (complex) {
        values[2 * q] = values[2 * p];
        values[2 * q + 1] = -values[2 * p + 1];
      } else values[q] = values[p];
    }
  }
}
