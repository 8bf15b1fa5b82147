import type { SparseMatrix } from '@schwarzkit/core';
import type { Header } from './header.js';

/** Entries as the file lists them, counted from zero. */
export interface Entries {
  readonly row: Int32Array;
  readonly column: Int32Array;
  readonly values: Float64Array;
}

/** Longer rows are not sorted by insertion. */
const SHORT_ROW = 48;

/** Sorts one row by column, stably, so that repeats are summed in the order of the file. */
function sortRow(index: Int32Array, values: Float64Array, width: number, from: number, to: number): void {
  if (to - from <= SHORT_ROW) {
    for (let k = from + 1; k < to; k++) {
      for (let p = k; p > from && index[p - 1] > index[p]; p--) {
        const column = index[p];
        index[p] = index[p - 1];
        index[p - 1] = column;
        for (let q = width * p; q < width * (p + 1); q++) {
          const value = values[q];
          values[q] = values[q - width];
          values[q - width] = value;
        }
      }
    }
    return;
  }
  let ascending = from + 1;
  while (ascending < to && index[ascending - 1] <= index[ascending]) ascending++;
  if (ascending === to) return;

  const columns = index.slice(from, to);
  const numbers = values.slice(width * from, width * to);
  const order = Array.from(columns.keys()).sort((a, b) => columns[a] - columns[b]);
  order.forEach((k, place) => {
    index[from + place] = columns[k];
    for (let c = 0; c < width; c++) values[width * (from + place) + c] = numbers[width * k + c];
  });
}

/** Compressed rows from a list of entries: mirrored as the symmetry says, repeats summed, zeros kept. */
export function compress({ row, column, values: listed }: Entries, header: Header): SparseMatrix {
  const { rows, columns, symmetry } = header;
  const complex = header.field === 'complex';
  const width = complex ? 2 : 1;
  const mirrored = symmetry !== 'general';
  const realSign = symmetry === 'skew-symmetric' ? -1 : 1;
  const imaginarySign = symmetry === 'symmetric' ? 1 : -1;

  // Each row is filled from its end, which leaves `start` pointing at its beginning.
  const start = new Int32Array(rows + 1);
  for (let k = 0; k < row.length; k++) {
    start[row[k]]++;
    if (mirrored && row[k] !== column[k]) start[column[k]]++;
  }
  for (let i = 0; i < rows; i++) start[i + 1] += start[i];
  const index = new Int32Array(start[rows]);
  const values = new Float64Array(width * index.length);
  for (let k = row.length - 1; k >= 0; k--) {
    const p = --start[row[k]];
    index[p] = column[k];
    values[width * p] = listed[width * k];
    if (complex) values[2 * p + 1] = listed[2 * k + 1];
    if (!mirrored || row[k] === column[k]) continue;
    const q = --start[column[k]];
    index[q] = row[k];
    values[width * q] = realSign * listed[width * k];
    if (complex) values[2 * q + 1] = imaginarySign * listed[2 * k + 1];
  }

  let count = 0;
  for (let i = 0; i < rows; i++) {
    const from = start[i];
    const to = start[i + 1];
    sortRow(index, values, width, from, to);
    start[i] = count;
    for (let p = from; p < to; p++) {
      if (count > start[i] && index[count - 1] === index[p]) {
        for (let c = 0; c < width; c++) values[width * (count - 1) + c] += values[width * p + c];
      } else {
        index[count] = index[p];
        for (let c = 0; c < width; c++) values[width * count + c] = values[width * p + c];
        count++;
      }
    }
  }
  start[rows] = count;
  if (count === index.length) return { rows, columns, start, index, values, complex };
  return { rows, columns, start, index: index.slice(0, count), values: values.slice(0, width * count), complex };
}

/** The place of entry (i, j) in `index`, or −1. */
export function findEntry({ start, index }: SparseMatrix, i: number, j: number): number {
  let low = start[i];
  let high = start[i + 1];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (index[middle] < j) low = middle + 1;
    else high = middle;
  }
  return low < start[i + 1] && index[low] === j ? low : -1;
}
