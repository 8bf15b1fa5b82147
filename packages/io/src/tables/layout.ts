import { InputError } from '@schwarzkit/core';
import { isNumeral } from './numerals.js';
import { NONE, SPACES, splitRows, type Row } from './rows.js';

/** In order of preference. The comma comes late because it also occurs inside numbers. */
const DELIMITERS = ['\t', ';', '|', ',', SPACES];
/** The layout is settled from this many lines. */
const SAMPLE_LINES = 1000;
const UNIT = /^(?:[[(].*[\])]|.*[°%].*|deg.*|-|[kMmµcn]?(?:s|m|g|K|W|J|N|Pa|V|Hz)(?:\^?[23²³])?(?:\/.+)?|h|min|bar)$/;
const MISSING = /^(?:#.*[!?]|#?n\/a|na|nan|null|none|[+-]?inf)$/i;

/** A table taken apart. */
export interface Layout {
  readonly delimiter: string;
  readonly header: Row;
  readonly body: readonly Row[];
}

const hasNumber = (row: Row): boolean => !row.comment && row.cells.some(isNumeral);
const isName = (cell: string): boolean => /\p{L}/u.test(cell) && !isNumeral(cell) && !MISSING.test(cell);

/** Whether `row` gives the units of the names in `above`. */
function isUnits(row: Row, above: Row): boolean {
  const units = row.cells.filter((cell) => UNIT.test(cell)).length;
  return !hasNumber(above) && above.cells.length >= Math.max(2, row.cells.length) && 2 * units >= row.cells.length;
}

/**
 * The header, and the line after which the data starts. A row is surely data if it has a number in each column where
 * the last rows mostly do, which a title or a line such as `Run,3` has not. The header is the nearest text above it.
 */
function findHeader(rows: readonly Row[]): { header: Row; after: number } | undefined {
  const numeric = rows.filter(hasNumber);
  const last = numeric.slice(Math.floor(numeric.length / 2)).slice(-20);
  const width = Math.max(0, ...last.map((row) => row.cells.length));
  const columns = Array.from({ length: width }, (_, c) => c).filter(
    (c) => 2 * last.filter((row) => isNumeral(row.cells[c] ?? '')).length > last.length,
  );
  const first = rows.findIndex((row) => hasNumber(row) && columns.every((c) => isNumeral(row.cells[c] ?? '')));
  if (first < 1) return undefined;

  const above = rows.slice(0, first).filter((row) => row.cells.some(isName));
  const wide = above.filter((row) => row.cells.length > (columns.at(-1) ?? 0));
  const plain = wide.filter((row) => !row.comment);
  // Failing plain text: a header with numbers among its names, a commented one as NumPy writes it, or a short one.
  const header = plain.findLast((row) => !hasNumber(row)) ?? plain.at(-1) ?? wide.at(-1) ?? above.at(-1);
  if (!header) return undefined;
  const previous = above[above.indexOf(header) - 1] as Row | undefined;
  const names = previous?.line === header.line - 1 && isUnits(header, previous) ? previous : header;
  return { header: names, after: header.line };
}

/** Whether a line such as `#3 inlet,0,20` is laid out like `model`, a row that starts with a label. */
function mayBeData(row: Row, model: Row): boolean {
  return (
    !isNumeral(model.cells[0]) && model.cells.every((cell, c) => !isNumeral(cell) || isNumeral(row.cells[c] ?? ''))
  );
}

/** The first delimiter that sets numbers apart in many lines, and gives a header of several names. */
function findDelimiter(text: string): string {
  const trials = DELIMITERS.map((delimiter) => {
    const rows = splitRows(text, delimiter, SAMPLE_LINES);
    return { delimiter, rows, score: rows.filter((row) => row.cells.length > 1 && hasNumber(row)).length };
  });
  const best = Math.max(...trials.map(({ score }) => score));
  const likely = trials.filter(({ score }) => score > 0 && 2 * score >= best);
  const hasColumns = ({ rows }: { rows: Row[] }): boolean => (findHeader(rows)?.header.cells.length ?? 0) > 1;
  // Where all columns but the first are empty, the delimiter shows only at the ends of the lines.
  const trailing = trials.filter(
    ({ delimiter }) => best === 0 && delimiter !== SPACES && text.includes(`${delimiter}\n`),
  );
  return [...likely, ...trailing].find(hasColumns)?.delimiter ?? NONE;
}

/** Finds the delimiter, the header and the rows of data, leaving out titles, units, comments and closing notes. */
export function findLayout(source: string, file: string | undefined, given?: string): Layout {
  let text = source.replace(/\r\n?/g, '\n');
  const declared = /^"?sep=(.)"?[ \t]*\n/i.exec(text);
  if (declared) text = text.slice(declared[0].length - 1);
  const delimiter = given ?? declared?.[1] ?? findDelimiter(text);
  const rows = splitRows(text, delimiter);

  const open = rows.find((row) => row.unbalanced);
  if (open) {
    const hint = 'Close it at the end of the cell, and write a quote inside a cell twice.';
    throw new InputError('malformed-file', { file, line: open.line, message: 'A quote is left open.', hint });
  }
  const found = findHeader(rows.slice(0, SAMPLE_LINES));
  if (!found) {
    throw new InputError('malformed-file', {
      file,
      line: rows[0]?.line,
      message: 'Found no row of column names with rows of numbers below it.',
      hint: 'Start with a line such as "time,temperature", and give numbers without units.',
    });
  }

  const { header, after } = found;
  const body = rows.filter((row) => row.line > after && !row.comment);
  const isNote = ({ cells }: Row): boolean => cells.length === 1 && !/^[\d.,+−#-]/.test(cells[0]);
  while (header.cells.length > 1 && body.length > 1 && isNote(body[body.length - 1])) body.pop();
  const model = body.find(hasNumber);
  const labelled = model && rows.find((row) => row.line > after && row.comment && mayBeData(row, model));
  if (labelled) {
    const message = 'This line starts with #, so it could be a comment or a row of data.';
    throw new InputError('ambiguous-row', { file, line: labelled.line, message, hint: 'Remove the # or the line.' });
  }
  const long = body.find((row) => row.cells.length > header.cells.length);
  if (long) {
    throw new InputError('malformed-file', {
      file,
      line: long.line,
      message: `This row has ${long.cells.length} cells, but line ${header.line} names ${header.cells.length} columns.`,
      hint: 'Name every column. With decimal commas, separate the cells by semicolons or put them in quotes.',
    });
  }
  return { delimiter, header, body };
}
