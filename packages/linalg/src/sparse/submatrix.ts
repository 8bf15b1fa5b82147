import { InputError, type SparseMatrix } from '@schwarzkit/core';
import { widthOf } from './check.js';
import { sortRange } from './sort.js';

// For each column of a pattern, one more than its place in the current selection. All zero between calls, so that
// cutting a thousand subdomains from one matrix does not clear a million numbers for each.
const places = /* @__PURE__ */ new WeakMap<Int32Array, Int32Array>();

function requireWithin(selection: Int32Array, size: number, key: string): void {
  for (let k = 0; k < selection.length; k++) {
    if (selection[k] >= 0 && selection[k] < size) continue;
    throw new InputError('index-out-of-range', { key, message: `Index ${selection[k]} is outside 0 to ${size - 1}.` });
  }
}

function ascends(list: Int32Array): boolean {
  for (let k = 1; k < list.length; k++) if (list[k] < list[k - 1]) return false;
  return true;
}

function rowStarts({ start: oldStart, index }: SparseMatrix, rows: Int32Array, placeOf: Int32Array): Int32Array {
  const start = new Int32Array(rows.length + 1);
  for (let i = 0, count = 0; i < rows.length; i++) {
    for (let p = oldStart[rows[i]], end = oldStart[rows[i] + 1]; p < end; p++) if (placeOf[index[p]] > 0) count++;
    start[i + 1] = count;
  }
  return start;
}

/** For a real matrix whose columns keep their order, as a subdomain's do. */
function copyInOrder(
  matrix: SparseMatrix,
  rows: Int32Array,
  placeOf: Int32Array,
  { index, values }: SparseMatrix,
): void {
  const { start: oldStart, index: oldIndex, values: oldValues } = matrix;
  for (let i = 0, count = 0; i < rows.length; i++) {
    for (let p = oldStart[rows[i]], end = oldStart[rows[i] + 1]; p < end; p++) {
      const j = placeOf[oldIndex[p]] - 1;
      if (j < 0) continue;
      index[count] = j;
      values[count++] = oldValues[p];
    }
  }
}

function copySorting(matrix: SparseMatrix, rows: Int32Array, placeOf: Int32Array, block: SparseMatrix): void {
  const { start: oldStart, index: oldIndex, values: oldValues, complex } = matrix;
  const { start, index, values } = block;
  const source = new Int32Array(block.columns);
  for (let i = 0, count = 0; i < rows.length; i++) {
    for (let p = oldStart[rows[i]], end = oldStart[rows[i] + 1]; p < end; p++) {
      const j = placeOf[oldIndex[p]] - 1;
      if (j < 0) continue;
      index[count++] = j;
      source[j] = p;
    }
    sortRange(index, start[i], count);
    for (let q = start[i]; q < count; q++) {
      const p = source[index[q]];
      if (complex) {
        values[2 * q] = oldValues[2 * p];
        values[2 * q + 1] = oldValues[2 * p + 1];
      } else values[q] = oldValues[p];
    }
  }
}

function extract(matrix: SparseMatrix, rows: Int32Array, columns: Int32Array, placeOf: Int32Array): SparseMatrix {
  const start = rowStarts(matrix, rows, placeOf);
  const index = new Int32Array(start[rows.length]);
  const values = new Float64Array(widthOf(matrix) * index.length);
  const block = { rows: rows.length, columns: columns.length, start, index, values, complex: matrix.complex };
  (!matrix.complex && ascends(columns) ? copyInOrder : copySorting)(matrix, rows, placeOf, block);
  return block;
}

/** A(rows, columns), in the order given, so it also permutes. It costs only as much as the rows that it reads. */
export function submatrix(matrix: SparseMatrix, rows: Int32Array, columns: Int32Array = rows): SparseMatrix {
  requireWithin(rows, matrix.rows, 'rows');
  requireWithin(columns, matrix.columns, 'columns');
  let placeOf = places.get(matrix.index);
  if (!placeOf || placeOf.length < matrix.columns) places.set(matrix.index, (placeOf = new Int32Array(matrix.columns)));
  try {
    for (let k = 0; k < columns.length; k++) {
      if (placeOf[columns[k]] > 0) {
        throw new InputError('repeated-index', { key: 'columns', message: `Column ${columns[k]} is selected twice.` });
      }
      placeOf[columns[k]] = k + 1;
    }
    return extract(matrix, rows, columns, placeOf);
  } finally {
    for (let k = 0; k < columns.length; k++) placeOf[columns[k]] = 0;
  }
}
