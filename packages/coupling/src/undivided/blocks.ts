import type { SparseMatrix } from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';

/** Entries below this share of their column's largest are left out of a probed matrix. */
const NEGLIGIBLE = 1e-14;

/** A real sparse matrix, put together block by block. Entries in one place add up. */
export class Blocks {
  private readonly row: number[] = [];
  private readonly column: number[] = [];
  private readonly values: number[] = [];

  put(row: number, column: number, value: number): void {
    if (value === 0) return;
    this.row.push(row);
    this.column.push(column);
    this.values.push(value);
  }

  /** Adds a matrix at the places that `rowOf` and `columnOf` give. A complex entry becomes a block of 2 × 2. */
  add(matrix: SparseMatrix, rowOf: (i: number) => number, columnOf: (j: number) => number, factor = 1): void {
    const { rows, start, index, values, complex } = matrix;
    for (let i = 0; i < rows; i++) {
      for (let k = start[i]; k < start[i + 1]; k++) {
        const j = index[k];
        if (!complex) {
          this.put(rowOf(i), columnOf(j), factor * values[k]);
          continue;
        }
        for (const part of [0, 1]) {
          this.put(rowOf(2 * i + part), columnOf(2 * j + part), factor * values[2 * k]);
          this.put(rowOf(2 * i + part), columnOf(2 * j + 1 - part), factor * (2 * part - 1) * values[2 * k + 1]);
        }
      }
    }
  }

  matrix(rows: number, columns = rows): SparseMatrix {
    const [row, column] = [this.row, this.column].map((list) => Int32Array.from(list));
    return fromTriplets({ rows, columns, row, column, values: Float64Array.from(this.values) });
  }
}

/** The linear part of an affine map, found column by column. */
export function probed(map: (x: Float64Array) => Float64Array, columns: number): SparseMatrix {
  const blocks = new Blocks();
  const atZero = map(new Float64Array(columns));
  for (let j = 0; j < columns; j++) {
    const unit = new Float64Array(columns);
    unit[j] = 1;
    const image = map(unit).map((value, i) => value - atZero[i]);
    const least = NEGLIGIBLE * image.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    for (let i = 0; i < image.length; i++) if (Math.abs(image[i]) > least) blocks.put(i, j, image[i]);
  }
  return blocks.matrix(atZero.length, columns);
}
