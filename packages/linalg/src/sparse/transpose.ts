import type { SparseMatrix } from '@schwarzkit/core';

/** Aᵀ, without conjugation. Its rows ascend even where those of A do not. */
export function transpose({ rows, columns, start, index, values, complex }: SparseMatrix): SparseMatrix {
  const count = start[rows];
  // Counted two places up, so that advancing a row's cursor leaves the next row's start behind.
  const cursor = new Int32Array(columns + 2);
  for (let p = 0; p < count; p++) cursor[index[p] + 2]++;
  for (let j = 2; j <= columns; j++) cursor[j] += cursor[j - 1];
  const newIndex = new Int32Array(count);
  const newValues = new Float64Array(complex ? 2 * count : count);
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
  const newStart = cursor.subarray(0, columns + 1);
  return { rows: columns, columns: rows, start: newStart, index: newIndex, values: newValues, complex };
}

/** Aᴴ, the conjugate transpose. */
export function adjoint(matrix: SparseMatrix): SparseMatrix {
  const result = transpose(matrix);
  const { values } = result;
  if (result.complex) for (let k = 1; k < values.length; k += 2) values[k] = 0 - values[k];
  return result;
}
