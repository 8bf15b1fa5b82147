// Whole-row operations on sparse matrices, with which ranks cut up, ship and join their shares.
import type { SparseMatrix } from '@schwarzkit/core';
import { add, toComplex, type Heap } from '@schwarzkit/linalg';
import { offsetsOf } from './indices.js';

type Format = Pick<SparseMatrix, 'columns' | 'complex'>;

export const widthOf = ({ complex }: Pick<SparseMatrix, 'complex'>): number => (complex ? 2 : 1);

/** A matrix with room for its entries, in the heap if one is given; the caller fills it. */
export function blank(rows: number, entries: number, { columns, complex }: Format, heap?: Heap): SparseMatrix {
  const numbers = widthOf({ complex }) * entries;
  const start = heap?.integers(rows + 1) ?? new Int32Array(rows + 1);
  const index = heap?.integers(entries) ?? new Int32Array(entries);
  return { rows, columns, complex, start, index, values: heap?.vector(numbers) ?? new Float64Array(numbers) };
}

/** A filled `blank`, without the room that it did not need. */
export function trimmed(matrix: SparseMatrix): SparseMatrix {
  const count = matrix.start[matrix.rows];
  const values = matrix.values.subarray(0, widthOf(matrix) * count);
  return { ...matrix, index: matrix.index.subarray(0, count), values };
}

export function releaseMatrix(heap: Heap, { start, index, values }: SparseMatrix): void {
  for (const array of [start, index, values]) heap.release(array);
}

/** Copies rows `from` up to `to` into `target` as its rows from `row` on. The rows before must be in place. */
export function copyRows(source: SparseMatrix, from: number, to: number, target: SparseMatrix, row: number): void {
  const width = widthOf(source);
  const begin = source.start[from];
  const end = source.start[to];
  const shift = target.start[row] - begin;
  for (let i = from; i < to; i++) target.start[row + i - from + 1] = source.start[i + 1] + shift;
  if (end - begin > 64) {
    target.index.set(source.index.subarray(begin, end), begin + shift);
    target.values.set(source.values.subarray(width * begin, width * end), width * (begin + shift));
    return;
  }
  for (let k = begin; k < end; k++) target.index[k + shift] = source.index[k];
  for (let k = width * begin; k < width * end; k++) target.values[k + width * shift] = source.values[k];
}

export function entriesIn({ start }: SparseMatrix, rows: Int32Array): number {
  let entries = 0;
  for (let k = 0; k < rows.length; k++) entries += start[rows[k] + 1] - start[rows[k]];
  return entries;
}

export function pickRows(matrix: SparseMatrix, rows: Int32Array): SparseMatrix {
  const picked = blank(rows.length, entriesIn(matrix, rows), matrix);
  for (let k = 0; k < rows.length; k++) copyRows(matrix, rows[k], rows[k] + 1, picked, k);
  return picked;
}

export function sliceRows(matrix: SparseMatrix, from: number, to: number): SparseMatrix {
  const slice = blank(to - from, matrix.start[to] - matrix.start[from], matrix);
  copyRows(matrix, from, to, slice, 0);
  return slice;
}

export function stackRows(pieces: readonly SparseMatrix[], format: Format): SparseMatrix {
  const rows = offsetsOf(pieces.map((piece) => piece.rows));
  const entries = pieces.reduce((sum, piece) => sum + piece.start[piece.rows], 0);
  const stacked = blank(rows[pieces.length], entries, format);
  pieces.forEach((piece, k) => copyRows(format.complex ? toComplex(piece) : piece, 0, piece.rows, stacked, rows[k]));
  return stacked;
}

/** `matrix` with row k of `extra` added to its row `rows[k]`. The rows ascend, and the others are only copied. */
export function addToRows(matrix: SparseMatrix, rows: Int32Array, extra: SparseMatrix): SparseMatrix {
  if (rows.length === 0) return matrix;
  const old = pickRows(matrix, rows);
  const sums = add(old, extra);
  const result = blank(matrix.rows, matrix.start[matrix.rows] - old.start[old.rows] + sums.start[sums.rows], matrix);
  let next = 0;
  rows.forEach((row, k) => {
    copyRows(matrix, next, row, result, next);
    copyRows(sums, k, k + 1, result, row);
    next = row + 1;
  });
  copyRows(matrix, next, matrix.rows, result, next);
  return result;
}

/** Gives each column the number `relabel` returns, and drops it for −1. Rows come back sorted. */
export function relabelColumns(
  matrix: SparseMatrix,
  columns: number,
  relabel: (column: number) => number,
): SparseMatrix {
  const { rows, complex } = matrix;
  const width = widthOf(matrix);
  const { start, index, values } = blank(rows, matrix.start[rows], matrix);
  let end = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = matrix.start[i]; k < matrix.start[i + 1]; k++) {
      const column = relabel(matrix.index[k]);
      if (column < 0) continue;
      // Insertion sort: relabelling leaves rows sorted, or nearly so.
      let at = end++;
      for (; at > start[i] && index[at - 1] > column; at--) {
        index[at] = index[at - 1];
        for (let c = 0; c < width; c++) values[width * at + c] = values[width * (at - 1) + c];
      }
      index[at] = column;
      for (let c = 0; c < width; c++) values[width * at + c] = matrix.values[width * k + c];
    }
    start[i + 1] = end;
  }
  return { rows, columns, complex, start, index: index.subarray(0, end), values: values.subarray(0, width * end) };
}

export function realPart(matrix: SparseMatrix): SparseMatrix {
  return matrix.complex ? { ...matrix, complex: false, values: matrix.values.filter((_, k) => k % 2 === 0) } : matrix;
}
