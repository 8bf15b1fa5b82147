import { InputError, limitOn, suggest } from '@schwarzkit/core';
import { decodeText, openSource, quote, type ReadOptions, type Source } from '../bytes/source.js';
import { findLayout, type Layout } from './layout.js';
import { parseNumeral, provenMark, type DecimalMark } from './numerals.js';

/** Columns by name. A column is parsed when it is asked for, so the others may hold anything. */
export interface Table {
  readonly names: string[];
  /** The numbers of a column. Throws if a cell is empty, is no finite number, or could be read in two ways. */
  column(name: string): Float64Array;
}

/** Options of `readTable`. Both are found from the file unless given. */
export interface TableOptions extends ReadOptions {
  /** One character. A space stands for any run of white space. */
  readonly delimiter?: string;
  readonly decimal?: DecimalMark;
}

/** Evens out spaces and accents, and case too except in a lone letter, where t and T are different things. */
function fold(name: string): string {
  const even = name.normalize('NFKC').trim().replace(/\s+/g, ' ');
  return even.length > 1 ? even.toLowerCase() : even;
}

function findColumn(names: readonly string[], name: string, place: { file?: string; line: number }): number {
  const matches = (same: (other: string) => boolean): number[] => names.flatMap((other, c) => (same(other) ? c : []));
  const found = matches(names.includes(name) ? (other) => other === name : (other) => fold(other) === fold(name));
  if (found.length === 1) return found[0];
  if (found.length === 0) {
    const hint = suggest(name, names.filter(Boolean));
    throw new InputError('unknown-column', { ...place, message: `There is no column ${quote(name)}.`, hint });
  }
  const message = `Columns ${found[0] + 1} and ${found[1] + 1} are both named ${quote(name)}.`;
  throw new InputError('ambiguous-column', { ...place, message, hint: 'Rename one.' });
}

/** The decimal mark of a column: by the evidence of its own cells, or else that of the whole table, if unanimous. */
function findMark({ body, delimiter }: Layout, c: number, file: string | undefined): DecimalMark {
  for (const { cells } of body) {
    const mark = provenMark(cells[c] ?? '');
    if (mark) return mark;
  }
  const doubtful = body.find(({ cells }) => Math.abs(parseNumeral(cells[c], '.') - parseNumeral(cells[c], ',')) > 0);
  if (!doubtful) return '.';
  const marks = new Set<DecimalMark | undefined>();
  for (const { cells } of body) for (const cell of cells) marks.add(provenMark(cell));
  if (marks.has('.') !== marks.has(',')) return marks.has('.') ? '.' : ',';

  // Points that group thousands come with semicolons or decimal commas; without those, 1.234 is a fraction.
  const cell = doubtful.cells[c];
  if (cell.includes('.') && delimiter !== ';' && !marks.has(',')) return '.';
  const [small, large] = [parseNumeral(cell, '.'), parseNumeral(cell, ',')].sort((a, b) => Math.abs(a) - Math.abs(b));
  throw new InputError('ambiguous-number', {
    file,
    line: doubtful.line,
    message: `${quote(cell)} could be ${small} or ${large}, and no other number settles the decimal mark.`,
    hint: `Write ${cell}0 for the first, or ${large} for the second.`,
  });
}

/**
 * Reads a table of named columns from CSV or its kin. The delimiter, the header and the decimal mark are found from the
 * file; titles, a row of units, empty rows and lines that start with # are passed over.
 */
export function readTable(source: Source, options: TableOptions = {}): Table {
  const { file, delimiter, decimal } = options;
  if (delimiter !== undefined && !/^[^"\r\n]$/.test(delimiter)) {
    const message = `Expected one character other than a quote or a line end, got ${JSON.stringify(delimiter)}.`;
    throw new InputError('invalid-argument', { key: 'delimiter', message });
  }
  if (decimal !== undefined && decimal !== '.' && decimal !== ',') {
    const message = `Expected "." or ",", got ${JSON.stringify(decimal)}.`;
    throw new InputError('invalid-argument', { key: 'decimal', message });
  }
  const bytes = openSource(source, options);
  const { most, hint } = limitOn('tableBytes', options.limits);
  if (bytes.length > most) {
    const message = `The table has ${bytes.length} bytes, and the limit is ${most}.`;
    throw new InputError('limit-exceeded', { file, message, hint });
  }
  const layout = findLayout(decodeText(bytes), file, delimiter);
  // The apostrophe is the one that keeps a spreadsheet from taking a name for a formula.
  const names = layout.header.cells.map((name) => name.replace(/^'(?=[=+@-])/, ''));

  function column(name: string): Float64Array {
    const c = findColumn(names, name, { file, line: layout.header.line });
    const mark = decimal ?? findMark(layout, c, file);
    return Float64Array.from(layout.body, ({ cells, line }) => {
      const cell = cells[c] ?? '';
      const value = parseNumeral(cell, mark);
      if (Number.isFinite(value)) return value;
      const message = `Expected a finite number in column ${quote(name)}, found ${cell ? quote(cell) : 'nothing'}.`;
      const hint = Number.isFinite(parseNumeral(cell, mark === '.' ? ',' : '.'))
        ? `The decimal mark of this column is "${mark}": use it throughout.`
        : 'Give a plain number, or remove the row.';
      throw new InputError('not-a-number', { file, line, message, hint });
    });
  }
  return { names: [...names], column };
}
