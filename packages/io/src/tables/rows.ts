// @ts-expect-error Its published types would bring Node's globals into every package that imports this one.
import Papa from 'papaparse';

/** The part of papaparse in use. */
interface CsvParser {
  parse(
    text: string,
    config: {
      delimiter: string;
      newline: string;
      preview: number;
      step(row: { data: string[]; errors: unknown[] }): void;
    },
  ): void;
}

/** A row with something in it. Cells are trimmed, and empty ones at its end dropped. */
export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  /** Whether the line is a comment, opened by #. */
  readonly comment: boolean;
  /** Whether a quote is left open, so that the rows below may have been swallowed. */
  readonly unbalanced: boolean;
}

/** As a delimiter, this stands for any run of white space. */
export const SPACES = ' ';
/** As a delimiter, this leaves each line whole: it is the ASCII unit separator, which text does not hold. */
export const NONE = '\x1f';

/** A cell such as #N/A or #DIV/0!, which must not hide its row as a comment. */
const SPREADSHEET_ERROR = /^#(?:N\/?[ADV]|[\p{Lu}/\d¡¿]+[!?])$/u;

/** A row of nothing but dashes counts as empty. */
const RULE = /^[-=:]*$/;

/** Splits text whose lines end in LF, all of it or its first `limit` lines. */
export function splitRows(text: string, delimiter: string, limit = 0): Row[] {
  const rows: Row[] = [];
  let line = 1;
  const step = ({ data, errors }: { data: string[]; errors: unknown[] }): void => {
    const comment = data[0].trimStart().startsWith('#') && !SPREADSHEET_ERROR.test(data[0].trim());
    if (comment) data[0] = data[0].replace(/^\s*#+/, '');
    // A quote after a space, as in `a, "b"`, is not one to the parser.
    const cells = data.map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
    while (cells.at(-1) === '') cells.pop();
    if (!cells.every((cell) => RULE.test(cell))) rows.push({ line, cells, comment, unbalanced: errors.length > 0 });
    line++;
    for (const cell of data) if (cell.includes('\n')) line += cell.split('\n').length - 1;
  };
  if (delimiter === SPACES) {
    for (const whole of text.split('\n', limit || undefined)) {
      step({ data: whole.match(/#*\s?"[^"]*"|#+\s*\S*|\S+/g) ?? [''], errors: [] });
    }
  } else (Papa as CsvParser).parse(text, { delimiter, newline: '\n', preview: limit, step });
  return rows;
}
