import { InputError, type SparseMatrix, type Triplets } from '@schwarzkit/core';
import { requireCount, requireLength, shapeOf, widthOf } from './check.js';
import { transpose } from './transpose.js';

/** Entries as [row, column, value] or [row, column, real part, imaginary part], counted from zero. */
export type TripletList = readonly (readonly [row: number, column: number, re: number, im?: number])[];

function pack(list: TripletList): Triplets {
  const complex = list.some((entry) => entry[3] !== undefined);
  const size = list.reduce((most, [i, j]) => Math.max(most, Math.floor(i) + 1 || 0, Math.floor(j) + 1 || 0), 0);
  return {
    rows: size,
    columns: size,
    row: list.map((entry) => entry[0]),
    column: list.map((entry) => entry[1]),
    values: complex ? list.flatMap(([, , re, im = 0]) => [re, im]) : list.map((entry) => entry[2]),
    complex,
  };
}

function checkTriplets(triplets: Triplets): void {
  const { rows, columns, row, column, values } = triplets;
  const width = widthOf(triplets);
  requireCount(rows, 'rows');
  requireCount(columns, 'columns');
  requireLength(column, row.length, 'column');
  requireLength(values, width * row.length, 'values');
  for (let k = 0; k < row.length; k++) {
    const i = row[k];
    const j = column[k];
    if (!(i >= 0 && i < rows && j >= 0 && j < columns && (i | 0) === i && (j | 0) === j)) {
      throw new InputError('index-out-of-range', {
        message: `Triplet ${k} is at (${i}, ${j}), which is no position in a ${shapeOf(triplets)} matrix.`,
        hint: 'Rows and columns are whole numbers, counted from zero.',
      });
    }
    for (let q = width * k; q < width * (k + 1); q++) {
      if (Number.isFinite(values[q])) continue;
      throw new InputError('not-finite', { message: `Triplet ${k}, at (${i}, ${j}), has the value ${values[q]}.` });
    }
  }
}

/** Sums the repeats in ascending rows, reusing the arrays. */
function sumRepeats(matrix: SparseMatrix): SparseMatrix {
  const { rows, start, index, values } = matrix;
  const width = widthOf(matrix);
  let count = 0;
  for (let i = 0, p = 0; i < rows; i++) {
    for (let previous = -1; p < start[i + 1]; p++) {
      if (index[p] === previous) {
        for (let c = 0; c < width; c++) values[width * (count - 1) + c] += values[width * p + c];
      } else {
        for (let c = 0; c < width; c++) values[width * count + c] = values[width * p + c];
        previous = index[count++] = index[p];
      }
    }
    start[i + 1] = count;
  }
  if (count === index.length) return matrix;
  return { ...matrix, index: index.slice(0, count), values: values.slice(0, width * count) };
}

/**
 * A matrix from entries in any order. Repeats are summed and zeros are kept.
 * A list makes the smallest square matrix that holds it, unless `shape` says otherwise.
 */
export function fromTriplets(
  entries: Triplets | TripletList,
  shape: { readonly rows?: number; readonly columns?: number } = {},
): SparseMatrix {
  const given = 'row' in entries ? entries : pack(entries);
  const { row, column, values, complex = false } = given;
  const { rows = given.rows, columns = given.columns } = shape;
  checkTriplets({ rows, columns, row, column, values, complex });
  // Two counting sorts: by column here, then by row in the transpose.
  const width = widthOf(given);
  const start = new Int32Array(columns + 2);
  for (let k = 0; k < row.length; k++) start[column[k] + 2]++;
  for (let j = 2; j <= columns; j++) start[j] += start[j - 1];
  const index = new Int32Array(row.length);
  const sorted = new Float64Array(values.length);
  for (let k = 0; k < row.length; k++) {
    const q = start[column[k] + 1]++;
    index[q] = row[k];
    for (let c = 0; c < width; c++) sorted[width * q + c] = values[width * k + c];
  }
  return sumRepeats(transpose({ rows: columns, columns: rows, start, index, values: sorted, complex }));
}

/** A real matrix from its rows. Zeros are left out. */
export function fromDense(rows: readonly ArrayLike<number>[]): SparseMatrix {
  const columns = rows[0]?.length ?? 0;
  const entries: [number, number, number][] = [];
  rows.forEach((row, i) => {
    requireLength(row, columns, `rows.${i}`);
    for (let j = 0; j < columns; j++) if (row[j] !== 0) entries.push([i, j, row[j]]);
  });
  return fromTriplets(entries, { rows: rows.length, columns });
}

/** The rows of a real matrix, zeros included. */
export function toDense({ rows, columns, start, index, values, complex }: SparseMatrix): number[][] {
  if (complex) throw new InputError('not-real', { message: 'toDense() takes a real matrix, but this one is complex.' });
  return Array.from({ length: rows }, (_, i) => {
    const row = new Array<number>(columns).fill(0);
    for (let p = start[i]; p < start[i + 1]; p++) row[index[p]] = values[p];
    return row;
  });
}

/** The matrix with a copy of `values` on its diagonal. */
export function diagonalMatrix(values: ArrayLike<number>, complex = false): SparseMatrix {
  const size = complex ? Math.ceil(values.length / 2) : values.length;
  if (complex) requireLength(values, 2 * size, 'values');
  const start = new Int32Array(size + 1);
  for (let i = 0; i <= size; i++) start[i] = i;
  return { rows: size, columns: size, start, index: start.slice(0, size), values: Float64Array.from(values), complex };
}

/** The real identity matrix. */
export function identity(size: number): SparseMatrix {
  requireCount(size, 'size');
  return diagonalMatrix(new Float64Array(size).fill(1));
}

/** The same matrix with complex entries. It shares the pattern; a complex matrix is returned as it is. */
export function toComplex(matrix: SparseMatrix): SparseMatrix {
  if (matrix.complex) return matrix;
  const { rows, columns, start, index } = matrix;
  const values = new Float64Array(2 * matrix.values.length);
  for (let p = 0; p < matrix.values.length; p++) values[2 * p] = matrix.values[p];
  return { rows, columns, start, index, values, complex: true };
}
