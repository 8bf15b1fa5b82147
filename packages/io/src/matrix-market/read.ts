import { InputError, limitOn, type SparseMatrix } from '@schwarzkit/core';
import { Scanner } from '../bytes/scanner.js';
import { openSource, type ReadOptions, type Source } from '../bytes/source.js';
import { compress, findEntry, type Entries } from './compress.js';
import { moreData, readHeader, skipComments, type Header } from './header.js';

/** A Hermitian diagonal may carry this much imaginary part, relative to the real one, as rounding. */
const DIAGONAL_ROUNDING = 1e-12;

/** What one line should hold, as a hint. */
function layoutOf({ object, format, field }: Header): string {
  const position = format === 'array' ? [] : object === 'vector' ? ['index'] : ['row', 'column'];
  const value = field === 'pattern' ? [] : field === 'complex' ? ['real', 'imaginary'] : ['value'];
  const order = format === 'array' ? ', column after column' : '';
  return `The banner says "${format} ${field}", so each line is "${[...position, ...value].join(' ')}"${order}.`;
}

function readIndex(scanner: Scanner, what: string, size: number): number {
  const index = scanner.integer(what);
  if (index < 1 || index > size) {
    const hint = index === 0 ? 'Matrix Market counts from 1.' : 'Check the size line.';
    scanner.fail('index-out-of-range', `Expected ${what} from 1 to ${size}, found ${index}.`, hint);
  }
  return index - 1;
}

function checkDiagonal(scanner: Scanner, { symmetry }: Header, i: number, re: number, im: number): void {
  const skew = symmetry === 'skew-symmetric';
  if (skew ? re === 0 && im === 0 : Math.abs(im) <= DIAGONAL_ROUNDING * Math.abs(re)) return;
  const value = im === 0 ? re : `${re} ${im < 0 ? '−' : '+'} ${Math.abs(im)}i`;
  const kind = skew ? 'zero' : 'real';
  const message = `Entry (${i + 1}, ${i + 1}) is ${value}, but a ${symmetry} matrix has a ${kind} diagonal.`;
  scanner.fail('broken-symmetry', message, 'Correct the entry or the banner.');
}

function readEntries(scanner: Scanner, header: Header): Entries {
  const { rows, columns, entries, symmetry } = header;
  const indices = header.format === 'array' ? 0 : header.object === 'vector' ? 1 : 2;
  const width = header.field === 'complex' ? 2 : 1;
  const pattern = header.field === 'pattern';
  const gap = symmetry === 'skew-symmetric' ? 1 : 0;
  const constrainedDiagonal = symmetry === 'skew-symmetric' || symmetry === 'hermitian';
  // Several values to a line would leave it open whether a matrix is listed by rows or by columns; a vector is safe.
  const freeLines = indices === 0 && (rows === 1 || columns === 1);

  // A number takes two bytes with its separator, so the length of the file bounds the arrays, whatever it claims.
  const room = Math.min(entries, Math.ceil((scanner.end - scanner.at) / (2 * (indices + (pattern ? 0 : width)))));
  const row = new Int32Array(room);
  const column = new Int32Array(room);
  const values = new Float64Array(width * room);
  const continueLine = (): void => {
    if (!moreData(scanner)) scanner.fail('malformed-file', 'The entry is incomplete.', layoutOf(header));
  };

  let i = gap - 1;
  let j = 0;
  for (let k = 0; k < entries; k++) {
    if (!skipComments(scanner)) {
      const message = `The file ends after ${k} of the ${entries} entries that its size line calls for.`;
      scanner.fail('truncated-file', message, 'It is cut short, or the size line is wrong.');
    }
    if (indices > 0) {
      i = readIndex(scanner, 'a row', rows);
      if (indices === 2) {
        continueLine();
        j = readIndex(scanner, 'a column', columns);
      }
      if (!pattern) continueLine();
    } else if (++i === rows) {
      j++;
      i = symmetry === 'general' ? 0 : j + gap;
    }
    const re = pattern ? 1 : scanner.real('a value');
    let im = 0;
    if (width === 2) {
      continueLine();
      values[2 * k + 1] = im = scanner.real('an imaginary part');
    }
    if (!freeLines && moreData(scanner)) scanner.unexpected('the end of the line', layoutOf(header));
    if (constrainedDiagonal && i === j) checkDiagonal(scanner, header, i, re, im);
    row[k] = i;
    column[k] = j;
    values[width * k] = re;
  }
  if (skipComments(scanner)) {
    const message = `The file goes on after the ${entries} entries that its size line calls for.`;
    scanner.fail('malformed-file', message, 'Correct the size line, or remove the rest.');
  }
  return { row, column, values };
}

/** Either triangle may stand for both. A pair listed on both sides could be meant once or twice, so it is refused. */
function checkOneSided(scanner: Scanner, entries: Entries, header: Header): void {
  const { row, column } = entries;
  if (!row.some((i, k) => i < column[k]) || !row.some((i, k) => i > column[k])) return;
  const listed = compress(entries, { ...header, symmetry: 'general' });
  const twice = row.findIndex((i, k) => i < column[k] && findEntry(listed, column[k], i) >= 0);
  if (twice < 0) return;
  for (let k = 0; skipComments(scanner) && k < twice; k++) scanner.skipLine();
  const [i, j] = [row[twice] + 1, column[twice] + 1];
  scanner.fail(
    'broken-symmetry',
    `Both (${i}, ${j}) and (${j}, ${i}) are listed, but a ${header.symmetry} file holds one of each pair.`,
    'If the file holds the whole matrix, write "general" in the banner.',
  );
}

/**
 * Reads a Matrix Market file of any kind. Symmetric storage is expanded, repeated entries are summed, stored zeros are
 * kept, a pattern's entries are 1, and a vector becomes one column.
 */
export function readMatrixMarket(source: Source, options: ReadOptions = {}): SparseMatrix {
  const { file } = options;
  const scanner = new Scanner(openSource(source, options), file);
  const header = readHeader(scanner, limitOn('rows', options.limits, scanner.end));
  const body = new Scanner(scanner.bytes, file, scanner.at);
  const entries = readEntries(scanner, header);
  if (header.symmetry !== 'general') checkOneSided(body, entries, header);
  const matrix = compress(entries, header);
  if (matrix.values.includes(Infinity) || matrix.values.includes(-Infinity)) {
    throw new InputError('not-finite', { file, message: 'The sum of some repeated entries overflows.' });
  }
  return matrix;
}

/** Reads a vector, or a matrix of one column or one row, as dense values. Complex ones are interleaved. */
export function readMatrixMarketVector(
  source: Source,
  options: ReadOptions = {},
): { values: Float64Array; complex: boolean } {
  const { rows, columns, start, index, values: stored, complex } = readMatrixMarket(source, options);
  if (rows !== 1 && columns !== 1) {
    throw new InputError('not-a-vector', {
      file: options.file,
      message: `Expected a vector, found a ${rows} × ${columns} matrix.`,
      hint: 'Give a file with one column.',
    });
  }
  const width = complex ? 2 : 1;
  const values = new Float64Array(width * rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let p = start[i]; p < start[i + 1]; p++) {
      for (let c = 0; c < width; c++) values[width * (i + index[p]) + c] = stored[width * p + c];
    }
  }
  return { values, complex };
}
