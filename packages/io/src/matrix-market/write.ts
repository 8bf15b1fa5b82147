import { InputError, type SparseMatrix } from '@schwarzkit/core';
import { formatNumber, LineWriter } from '../bytes/output.js';

function formatEntry(values: ArrayLike<number>, k: number, complex: boolean): string {
  return complex ? `${formatNumber(values[2 * k])} ${formatNumber(values[2 * k + 1])}` : formatNumber(values[k]);
}

function checkFinite(values: ArrayLike<number>, key: string): void {
  for (let k = 0; k < values.length; k++) {
    if (Number.isFinite(values[k])) continue;
    throw new InputError('not-finite', { key, message: `Value ${k} is ${values[k]}, which the format cannot hold.` });
  }
}

/** Writes a matrix as `coordinate general`. Reading it back gives the same bits, stored zeros included. */
export function writeMatrixMarket(matrix: SparseMatrix): Uint8Array {
  const { rows, columns, start, index, values, complex } = matrix;
  const count = start?.[rows];
  if (start?.length !== rows + 1 || index?.length !== count || values?.length !== (complex ? 2 : 1) * count) {
    const message = 'Expected compressed sparse rows, with `start`, `index` and `values` of matching lengths.';
    throw new InputError('invalid-argument', { key: 'matrix', message });
  }
  checkFinite(values, 'matrix');
  const out = new LineWriter();
  out.line(`%%MatrixMarket matrix coordinate ${complex ? 'complex' : 'real'} general`);
  out.line(`${rows} ${columns} ${count}`);
  for (let i = 0; i < rows; i++) {
    for (let p = start[i]; p < start[i + 1]; p++)
      out.line(`${i + 1} ${index[p] + 1} ${formatEntry(values, p, complex)}`);
  }
  return out.bytes();
}

function lengthOf(values: ArrayLike<number>, complex: boolean): number {
  const rows = values.length / (complex ? 2 : 1);
  if (Number.isInteger(rows)) return rows;
  const message = `Expected an array${complex ? ' of (re, im) pairs' : ''}, got length ${values.length}.`;
  throw new InputError('invalid-argument', { key: 'values', message });
}

/** Writes a vector of `rows` entries that comes in one or more pieces, and yields the text of each before it asks for the next. */
export function* writeMatrixMarketPieces(
  rows: number,
  pieces: Iterable<ArrayLike<number>>,
  complex = false,
): Generator<Uint8Array> {
  let out = new LineWriter();
  out.line(`%%MatrixMarket matrix array ${complex ? 'complex' : 'real'} general`);
  out.line(`${rows} 1`);
  let written = 0;
  for (const values of pieces) {
    const length = lengthOf(values, complex);
    checkFinite(values, 'values');
    for (let i = 0; i < length; i++) out.line(formatEntry(values, i, complex));
    written += length;
    yield out.bytes();
    out = new LineWriter();
  }
  if (written === rows) return;
  throw new InputError('invalid-argument', { key: 'pieces', message: `They have ${written} entries, not ${rows}.` });
}

/** Writes a vector as an `array` of one column, the form that most programs read. Complex values are interleaved. */
export function writeMatrixMarketVector(values: ArrayLike<number>, complex = false): Uint8Array {
  const [bytes] = writeMatrixMarketPieces(lengthOf(values, complex), [values], complex);
  return bytes;
}
