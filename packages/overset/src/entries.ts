import type { SparseMatrix } from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';

/** Adds to one entry of a matrix. */
export type Put = (row: number, column: number, value: number) => void;

/** The matrix of the entries that `fill` puts. Repeats are summed, and zeros left out. */
export function matrixOf(rows: number, columns: number, fill: (put: Put) => void): SparseMatrix {
  const [row, column, values]: number[][] = [[], [], []];
  fill((i, j, value) => {
    if (value === 0) return;
    row.push(i);
    column.push(j);
    values.push(value);
  });
  return fromTriplets({ rows, columns, row, column, values });
}
