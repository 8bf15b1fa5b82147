import { InputError, limitOn, type SparseMatrix, within } from '@schwarzkit/core';
import { Scanner } from '../bytes/scanner.js';
import { openSource, type ReadOptions, type Source } from '../bytes/source.js';
import { compress, findEntry, type Entries } from './compress.js';
import { readEntries } from './entries.js';
import { readHeader, skipComments, type Header } from './header.js';

function usesBothTriangles({ row, column }: Entries): boolean {
  let sides = 0;
  for (let k = 0; k < row.length; k++) sides |= Number(row[k] < column[k]) | (Number(row[k] > column[k]) << 1);
  return sides === 3;
}

/** Either triangle may stand for both. A pair listed on both sides could be meant once or twice, so it is refused. */
function checkOneSided(scanner: Scanner, entries: Entries, header: Header): void {
  const { row, column } = entries;
  if (!usesBothTriangles(entries)) return;
  const zeros = { row, column, values: new Float64Array(row.length) };
  const listed = compress(zeros, { ...header, field: 'real', symmetry: 'general' });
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
  return within({ file }, () => compress(entries, header));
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
