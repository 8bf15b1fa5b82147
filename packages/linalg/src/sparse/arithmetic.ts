import { InputError, type SparseMatrix } from '@schwarzkit/core';
import { toComplex } from './build.js';
import { requireLength, shapeOf, widthOf } from './check.js';

/** y = A x. For many products with one matrix, `matrixOperator` is faster. */
export function multiply(
  matrix: SparseMatrix,
  x: ArrayLike<number>,
  y: Float64Array = new Float64Array(widthOf(matrix) * matrix.rows),
): Float64Array {
  const { rows, columns, start, index, values, complex } = matrix;
  requireLength(x, widthOf(matrix) * columns, 'x');
  requireLength(y, widthOf(matrix) * rows, 'y');
  if (x === y) throw new InputError('aliased-vectors', { message: 'A product cannot overwrite its own input.' });
  for (let i = 0, p = 0; i < rows; i++) {
    const end = start[i + 1];
    let re = 0;
    if (complex) {
      let im = 0;
      for (; p < end; p++) {
        const j = 2 * index[p];
        re += values[2 * p] * x[j] - values[2 * p + 1] * x[j + 1];
        im += values[2 * p] * x[j + 1] + values[2 * p + 1] * x[j];
      }
      y[2 * i] = re;
      y[2 * i + 1] = im;
    } else {
      for (; p < end; p++) re += values[p] * x[index[p]];
      y[i] = re;
    }
  }
  return y;
}

/** α A + β B, on the union of the two patterns. */
export function add(A: SparseMatrix, B: SparseMatrix, alpha = 1, beta = 1): SparseMatrix {
  const { rows, columns } = A;
  if (B.rows !== rows || B.columns !== columns) {
    throw new InputError('size-mismatch', { message: `Cannot add a ${shapeOf(B)} matrix to a ${shapeOf(A)} one.` });
  }
  const complex = A.complex || B.complex;
  const width = widthOf({ complex });
  const { start: aStart, index: aIndex, values: a } = complex ? toComplex(A) : A;
  const { start: bStart, index: bIndex, values: b } = complex ? toComplex(B) : B;
  const start = new Int32Array(rows + 1);
  const index = new Int32Array(aStart[rows] + bStart[rows]);
  const values = new Float64Array(width * index.length);
  let count = 0;
  for (let i = 0, p = 0, q = 0; i < rows; i++) {
    const aEnd = aStart[i + 1];
    const bEnd = bStart[i + 1];
    for (; p < aEnd || q < bEnd; count++) {
      const aColumn = p < aEnd ? aIndex[p] : columns;
      const bColumn = q < bEnd ? bIndex[q] : columns;
      index[count] = Math.min(aColumn, bColumn);
      if (aColumn <= bColumn) {
        for (let c = 0; c < width; c++) values[width * count + c] = alpha * a[width * p + c];
        p++;
      }
      if (bColumn <= aColumn) {
        for (let c = 0; c < width; c++) values[width * count + c] += beta * b[width * q + c];
        q++;
      }
    }
    start[i + 1] = count;
  }
  return { rows, columns, start, index: index.slice(0, count), values: values.slice(0, width * count), complex };
}

/** diag(rows) A diag(columns), for real factors. The result shares the pattern of A. */
export function scale(
  matrix: SparseMatrix,
  { rows: left, columns: right }: { readonly rows?: ArrayLike<number>; readonly columns?: ArrayLike<number> },
): SparseMatrix {
  const { rows, columns, start, index, complex } = matrix;
  if (left) requireLength(left, rows, 'rows');
  if (right) requireLength(right, columns, 'columns');
  const width = widthOf(matrix);
  const values = matrix.values.slice();
  for (let i = 0; i < rows; i++) {
    const rowFactor = left ? left[i] : 1;
    for (let p = start[i]; p < start[i + 1]; p++) {
      const factor = right ? rowFactor * right[index[p]] : rowFactor;
      for (let c = 0; c < width; c++) values[width * p + c] *= factor;
    }
  }
  return { rows, columns, start, index, values, complex };
}
