import { InputError, type SparseMatrix } from '@schwarzkit/core';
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
  const columns = index.slice(from, to);
  const numbers = values.slice(width * from, width * to);
  const order = Array.from(columns.keys()).sort((a, b) => columns[a] - columns[b]);
  order.forEach((k, place) => {
    index[from + place] = columns[k];
    for (let c = 0; c < width; c++) values[width * (from + place) + c] = numbers[width * k + c];
  });
}

/** Where each row starts, mirror images included. */
function rowStarts({ row, column }: Entries, rows: number, mirrored: boolean): Int32Array {
  const start = new Int32Array(rows + 1);
  for (let k = 0; k < row.length; k++) {
    start[row[k] + 1]++;
    if (mirrored && row[k] !== column[k]) start[column[k] + 1]++;
  }
  for (let i = 0; i < rows; i++) start[i + 1] += start[i];
  return start;
}

/** Whether the entries ascend by `major` and then by `minor`, with no repeats. */
function ascends(major: Int32Array, minor: Int32Array): boolean {
  for (let k = 1; k < major.length; k++) {
    if (major[k] < major[k - 1] || (major[k] === major[k - 1] && minor[k] <= minor[k - 1])) return false;
  }
  return true;
}

/** Puts each entry, and its mirror image, in its row. Within a row they keep the order of the file. */
function scatter({ row, column, values: listed }: Entries, { symmetry }: Header, matrix: SparseMatrix): void {
  const { index, values, complex } = matrix;
  const width = complex ? 2 : 1;
  const mirrored = symmetry !== 'general';
  const realSign = symmetry === 'skew-symmetric' ? -1 : 1;
  const imaginarySign = symmetry === 'symmetric' ? 1 : -1;
  const next = matrix.start.slice();
  for (let k = 0; k < row.length; k++) {
    const i = row[k];
    const j = column[k];
    const p = next[i]++;
    index[p] = j;
    values[width * p] = listed[width * k];
    if (complex) values[2 * p + 1] = listed[2 * k + 1];
    if (!mirrored || i === j) continue;
    const q = next[j]++;
    index[q] = i;
    values[width * q] = realSign * listed[width * k];
    if (complex) values[2 * q + 1] = imaginarySign * listed[2 * k + 1];
  }
}

/** Sorts the rows in place, and returns whether any has a column twice. */
function sortRows({ rows, start, index, values, complex }: SparseMatrix): boolean {
  let repeats = false;
  for (let i = 0; i < rows; i++) {
    const to = start[i + 1];
    let p = start[i] + 1;
    while (p < to && index[p - 1] < index[p]) p++;
    if (p >= to) continue;
    sortRow(index, values, complex ? 2 : 1, start[i], to);
    for (p = start[i] + 1; p < to; p++) repeats ||= index[p - 1] === index[p];
  }
  return repeats;
}

function sumRepeats(matrix: SparseMatrix): SparseMatrix {
  const { rows, start, index, values } = matrix;
  const width = matrix.complex ? 2 : 1;
  let count = 0;
  for (let i = 0; i < rows; i++) {
    const from = start[i];
    start[i] = count;
    for (let p = from; p < start[i + 1]; p++) {
      const isRepeat = p > from && index[count - 1] === index[p];
      if (!isRepeat) index[count++] = index[p];
      for (let c = 0; c < width; c++) {
        const at = width * (count - 1) + c;
        values[at] = isRepeat ? values[at] + values[width * p + c] : values[width * p + c];
        if (Number.isFinite(values[at])) continue;
        const message = `The sum of the entries at (${i + 1}, ${index[p] + 1}) overflows.`;
        throw new InputError('not-finite', { message, hint: 'Scale the matrix down.' });
      }
    }
  }
  start[rows] = count;
  return { ...matrix, index: index.slice(0, count), values: values.slice(0, width * count) };
}

/** Compressed rows from a list of entries: mirrored as the symmetry says, repeats summed, zeros kept. */
export function compress(entries: Entries, header: Header): SparseMatrix {
  const { rows, columns } = header;
  const complex = header.field === 'complex';
  const mirrored = header.symmetry !== 'general';
  const start = rowStarts(entries, rows, mirrored);
  const shape = { rows, columns, start, complex };
  if (!mirrored && ascends(entries.row, entries.column))
    return { ...shape, index: entries.column, values: entries.values };

  const count = start[rows];
  const matrix = { ...shape, index: new Int32Array(count), values: new Float64Array(complex ? 2 * count : count) };
  scatter(entries, header, matrix);
  return sortRows(matrix) ? sumRepeats(matrix) : matrix;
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
