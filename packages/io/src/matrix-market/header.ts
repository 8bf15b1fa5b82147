import { type Limit, suggest } from '@schwarzkit/core';
import type { Scanner } from '../bytes/scanner.js';
import { quote } from '../bytes/source.js';

const PERCENT = 0x25;
const BANNER = /^%+\s*Matrix ?Market\b/i;
const EXAMPLE = 'Expected a line such as "%%MatrixMarket matrix coordinate real general".';

const OBJECTS = ['matrix', 'vector'] as const;
const FORMATS = ['coordinate', 'array'] as const;
const FIELDS = ['real', 'double', 'integer', 'unsigned-integer', 'complex', 'pattern'] as const;
const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const;

/** What the banner and the size line say. */
export interface Header {
  readonly object: (typeof OBJECTS)[number];
  readonly format: (typeof FORMATS)[number];
  readonly field: (typeof FIELDS)[number];
  readonly symmetry: (typeof SYMMETRIES)[number];
  readonly rows: number;
  readonly columns: number;
  /** How many entries the file should list. */
  readonly entries: number;
}

/** Moves past blank lines and comments. Returns whether any data is left. */
export function skipComments(scanner: Scanner): boolean {
  while (scanner.skipSpace()) {
    if (scanner.peek() !== PERCENT) return true;
    scanner.skipLine();
  }
  return false;
}

/** Whether the line holds more than white space and a comment. */
export function moreData(scanner: Scanner): boolean {
  return scanner.moreOnLine() && scanner.peek() !== PERCENT;
}

function readBanner(scanner: Scanner): Pick<Header, 'object' | 'format' | 'field' | 'symmetry'> {
  scanner.skipSpace();
  const first = scanner.at;
  let offset = first;
  let line = scanner.line();
  while (!BANNER.test(line) && line.startsWith('%') && scanner.skipSpace()) {
    offset = scanner.at;
    line = scanner.line();
  }
  if (!BANNER.test(line)) {
    scanner.at = first;
    const message = `${quote(scanner.line())} is not a Matrix Market banner.`;
    const harwellBoeing = /^[rcpi][suhzr][ae]\s+\d/i.test([scanner.line(), scanner.line()][1]);
    const hint = harwellBoeing ? `${EXAMPLE} This looks like a Harwell-Boeing file: convert it first.` : EXAMPLE;
    scanner.fail('unsupported-format', message, hint, first);
  }

  const words = line.replace(BANNER, '').toLowerCase().match(/\S+/g) ?? [];
  function choose<Word extends string>(what: string, word: string | undefined, valid: readonly Word[]): Word {
    if (word === undefined) scanner.fail('malformed-file', `The banner names no ${what}.`, EXAMPLE, offset);
    const known = valid.find((other) => other === word);
    return known ?? scanner.fail('malformed-file', `Unknown ${what} ${quote(word)}.`, suggest(word, valid), offset);
  }
  const object = choose('object', words[0], OBJECTS);
  const format = choose('format', words[1], FORMATS);
  const field = choose('field', words[2], FIELDS);
  const symmetry = choose('symmetry', words[3] ?? 'general', SYMMETRIES);
  if (format === 'array' && field === 'pattern') {
    scanner.fail('malformed-file', 'An array cannot be a pattern.', 'Use the coordinate format.', offset);
  }
  return { object, format, field, symmetry };
}

/** Reads up to the first entry. */
export function readHeader(scanner: Scanner, limit: Limit): Header {
  const banner = readBanner(scanner);
  const { object, format, symmetry } = banner;

  if (!skipComments(scanner)) scanner.unexpected('the size line');
  const sizes: number[] = [];
  while (moreData(scanner) && sizes.length < 4) sizes.push(scanner.integer('a size'));
  const names = object === 'vector' ? ['length'] : ['rows', 'columns'];
  if (format === 'coordinate') names.push('entries');
  // Some programs give a vector the size line of a matrix with one column.
  if (object === 'vector' && sizes.length === names.length + 1 && sizes[1] === 1) sizes.splice(1, 1);
  if (sizes.length !== names.length || sizes.some((size) => size < 0)) {
    const message = `The size line reads "${sizes.join(' ')}".`;
    scanner.fail('malformed-file', message, `For "${object} ${format}" it should be "${names.join(' ')}".`);
  }

  const rows = sizes[0];
  const columns = object === 'vector' ? 1 : sizes[1];
  if (Math.max(rows, columns) > limit.most) {
    const message = `The size ${rows} × ${columns} is above the limit of ${limit.most} rows or columns.`;
    scanner.fail('limit-exceeded', message, limit.hint);
  }
  if (symmetry !== 'general' && rows !== columns) {
    const message = `A ${symmetry} matrix must be square, but this one is ${rows} × ${columns}.`;
    scanner.fail('malformed-file', message, 'Write "general" in the banner.');
  }
  const triangle = (rows * (symmetry === 'skew-symmetric' ? rows - 1 : rows + 1)) / 2;
  const entries =
    format === 'coordinate' ? sizes[sizes.length - 1] : symmetry === 'general' ? rows * columns : triangle;
  return { ...banner, rows, columns, entries: Math.abs(entries) };
}
