import { InputError } from '@schwarzkit/core';
import { formatNumber, LineWriter } from '../bytes/output.js';

/** One column of a table to write. */
export type CsvColumn = ArrayLike<number | string>;

/** Quotes text as RFC 4180 asks. An apostrophe goes before any that a spreadsheet would run as a formula. */
function formatText(text: string): string {
  const inert = /^\s*[=+@-]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;|\t\r\n]|^[\s#]|\s$|^$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/**
 * Writes columns of equal length as CSV, with numbers that read back exactly. An object puts names that are whole
 * numbers first; a Map keeps any order.
 */
export function writeCsv(table: Readonly<Record<string, CsvColumn>> | ReadonlyMap<string, CsvColumn>): Uint8Array {
  const columns = Symbol.iterator in table ? [...table] : Object.entries(table);
  if (columns.length === 0) throw new InputError('invalid-argument', { message: 'A table needs at least one column.' });
  const rows = columns[0][1]?.length;
  for (const [name, values] of columns) {
    if (typeof values === 'object' && values?.length === rows && rows >= 0) continue;
    const message = `Expected an array as long as the first column (${rows}), got length ${values?.length}.`;
    throw new InputError('invalid-argument', { key: name, message });
  }

  const format = (cell: number | string): string => (typeof cell === 'number' ? formatNumber(cell) : formatText(cell));
  const out = new LineWriter();
  out.line(columns.map(([name]) => formatText(name)).join(','));
  for (let row = 0; row < rows; row++) out.line(columns.map(([, values]) => format(values[row])).join(','));
  return out.bytes();
}
