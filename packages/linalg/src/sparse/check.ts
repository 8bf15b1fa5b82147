import { InputError, type SparseMatrix } from '@schwarzkit/core';

/** How many numbers one entry takes. */
export function widthOf({ complex }: { readonly complex?: boolean }): 1 | 2 {
  return complex ? 2 : 1;
}

export function shapeOf({ rows, columns }: { readonly rows: number; readonly columns: number }): string {
  return `${rows} × ${columns}`;
}

export function requireCount(value: number, key: string, least = 0): void {
  if (Number.isInteger(value) && value >= least) return;
  throw new InputError('invalid-option', { key, message: `Expected a whole number from ${least} up, got ${value}.` });
}

export function requireNonNegative(value: number, key: string): void {
  if (Number.isFinite(value) && value >= 0) return;
  throw new InputError('invalid-option', { key, message: `Expected a finite number from 0 up, got ${value}.` });
}

export function requirePositive(value: number, key: string): void {
  if (Number.isFinite(value) && value > 0) return;
  throw new InputError('invalid-option', { key, message: `Expected a finite number above 0, got ${value}.` });
}

export function requireOneOf(value: string, valid: readonly string[], key: string): void {
  if (valid.includes(value)) return;
  throw new InputError('invalid-option', {
    key,
    message: `Unknown value "${value}".`,
    hint: `Valid: ${valid.join(', ')}.`,
  });
}

export function requireLength(vector: ArrayLike<number>, length: number, key: string): void {
  if (vector.length === length) return;
  const halved = 2 * vector.length === length || vector.length === 2 * length;
  throw new InputError('size-mismatch', {
    key,
    message: `Expected ${length} numbers, got ${vector.length}.`,
    hint: halved ? 'A complex vector interleaves real and imaginary parts; a real one does not.' : undefined,
  });
}

export function requireSquare(matrix: SparseMatrix, user: string): void {
  if (matrix.rows === matrix.columns) return;
  throw new InputError('not-square', { message: `${user} needs a square matrix, but this one is ${shapeOf(matrix)}.` });
}

function malformed(key: string, message: string): InputError {
  return new InputError('malformed-matrix', { key, message, hint: 'fromTriplets() takes entries in any order.' });
}

function checkPattern(matrix: SparseMatrix): void {
  const { rows, columns, start, index } = matrix;
  const count = start[rows];
  for (let i = 0; i < rows; i++) {
    const end = start[i + 1];
    if (end < start[i] || end > count) throw malformed('start', `Row ${i} runs from ${start[i]} to ${end}.`);
    for (let p = start[i], previous = -1; p < end; previous = index[p++]) {
      const j = index[p];
      if (j > previous && j < columns) continue;
      throw j < 0 || j >= columns
        ? malformed('index', `Row ${i} has column ${j}, outside a ${shapeOf(matrix)} matrix.`)
        : malformed('index', `Row ${i} has column ${j} after ${previous}; columns must ascend.`);
    }
  }
}

function firstNotFinite(values: Float64Array): number {
  for (let k = 0; k < values.length; k++) if (!Number.isFinite(values[k])) return k;
  return -1;
}

const vouchedFor = /* @__PURE__ */ new WeakSet<SparseMatrix>();

/** Marks an operator's copy of a checked matrix, so that each smoother built on it need not read it again. */
export function vouchFor(matrix: SparseMatrix): void {
  vouchedFor.add(matrix);
}

export function isVouchedFor(matrix: SparseMatrix): boolean {
  return vouchedFor.has(matrix);
}

/** Throws an InputError unless the matrix is in compressed sparse rows, with ascending columns and finite values. */
export function checkMatrix(matrix: SparseMatrix): void {
  if (isVouchedFor(matrix)) return;
  checkShape(matrix);
  checkEntries(matrix);
}

/** The part of `checkMatrix` that reads only lengths. */
export function checkShape(matrix: SparseMatrix): void {
  const { rows, columns, start, index, values } = matrix;
  requireCount(rows, 'rows');
  requireCount(columns, 'columns');
  if (start?.length !== rows + 1) throw malformed('start', `Expected ${rows + 1} row starts, got ${start?.length}.`);
  if (start[0] !== 0) throw malformed('start', `The first row starts at ${start[0]}, not 0.`);
  const count = start[rows];
  const width = widthOf(matrix);
  if (index?.length !== count) throw malformed('index', `Expected ${count} columns, got ${index?.length}.`);
  if (values?.length !== width * count) {
    throw malformed('values', `Expected ${width * count} numbers, got ${values?.length}.`);
  }
}

/** The rest of it. */
export function checkEntries(matrix: SparseMatrix): void {
  const { start, index, values } = matrix;
  checkPattern(matrix);
  const k = firstNotFinite(values);
  if (k < 0) return;
  const p = Math.floor(k / widthOf(matrix));
  const i = start.findIndex((first) => first > p) - 1;
  throw new InputError('not-finite', { key: 'values', message: `Entry (${i}, ${index[p]}) is ${values[k]}.` });
}
