import type { SparseMatrix } from '@schwarzkit/core';
import type { Heap } from '../memory/heap.js';
import { residentTranspose } from './resident.js';

/** Counts two places up, so that advancing a row's cursor leaves the next row's start behind. */
function countColumns(index: Int32Array, count: number, cursor: Int32Array): void {
  for (let p = 0; p < count; p++) cursor[index[p] + 2]++;
}

function accumulate(cursor: Int32Array): void {
  for (let j = 2; j < cursor.length; j++) cursor[j] += cursor[j - 1];
}

function scatter(matrix: SparseMatrix, cursor: Int32Array, newIndex: Int32Array, newValues: Float64Array): void {
  const { rows, start, index, values, complex } = matrix;
  for (let i = 0, p = 0; i < rows; i++) {
    for (const end = start[i + 1]; p < end; p++) {
      const q = cursor[index[p] + 1]++;
      newIndex[q] = i;
      if (complex) {
        newValues[2 * q] = values[2 * p];
        newValues[2 * q + 1] = values[2 * p + 1];
      } else newValues[q] = values[p];
    }
  }
}

/** Aᵀ, without conjugation, in the heap if one is given. Its rows ascend even where those of A do not. */
export function transpose(matrix: SparseMatrix, { heap }: { readonly heap?: Heap } = {}): SparseMatrix {
  const { rows, columns, complex } = matrix;
  if (heap && !complex) return residentTranspose(matrix, heap);
  const count = matrix.start[rows];
  const numbers = complex ? 2 * count : count;
  const cursor = heap?.integers(columns + 2) ?? new Int32Array(columns + 2);
  const index = heap?.integers(count) ?? new Int32Array(count);
  const values = heap?.vector(numbers) ?? new Float64Array(numbers);
  countColumns(matrix.index, count, cursor);
  accumulate(cursor);
  scatter(matrix, cursor, index, values);
  return { rows: columns, columns: rows, start: cursor.subarray(0, columns + 1), index, values, complex };
}

/** Aᴴ, the conjugate transpose. */
export function adjoint(matrix: SparseMatrix, options?: { readonly heap?: Heap }): SparseMatrix {
  const result = transpose(matrix, options);
  const { values } = result;
  if (result.complex) for (let k = 1; k < values.length; k += 2) values[k] = 0 - values[k];
  return result;
}
