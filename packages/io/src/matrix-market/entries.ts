import { Records } from '../bytes/records.js';
import type { Scanner } from '../bytes/scanner.js';
import type { Entries } from './compress.js';
import { moreData, skipComments, type Header } from './header.js';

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

function hasConstrainedDiagonal({ symmetry }: Header): boolean {
  return symmetry === 'skew-symmetric' || symmetry === 'hermitian';
}

/** Copies pairs of indices, up to the first that is out of range or on a diagonal that needs checking. */
function takePositions(count: number, pairs: Int32Array, header: Header, row: Int32Array, column: Int32Array): number {
  const { rows, columns } = header;
  const constrained = hasConstrainedDiagonal(header);
  for (let k = 0; k < count; k++) {
    const i = pairs[2 * k] - 1;
    const j = pairs[2 * k + 1] - 1;
    if (i < 0 || i >= rows || j < 0 || j >= columns || (constrained && i === j)) return k;
    row[k] = i;
    column[k] = j;
  }
  return count;
}

/** Reads all that follows the size line. */
export function readEntries(scanner: Scanner, header: Header): Entries {
  const { rows, columns, entries, symmetry } = header;
  const indices = header.format === 'array' ? 0 : header.object === 'vector' ? 1 : 2;
  const width = header.field === 'complex' ? 2 : 1;
  const pattern = header.field === 'pattern';
  const gap = symmetry === 'skew-symmetric' ? 1 : 0;
  const constrainedDiagonal = hasConstrainedDiagonal(header);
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

  let [i, j, k] = [gap - 1, 0, 0];
  function nextInArray(): void {
    if (++i < rows) return;
    j++;
    i = symmetry === 'general' ? 0 : j + gap;
  }

  /** Leaves to `readOne` any entry that may be at fault. */
  function takeBatch(count: number, wholes: Int32Array, reals: Float64Array): number {
    let taken = 0;
    if (indices === 2) taken = takePositions(count, wholes, header, row.subarray(k), column.subarray(k));
    else {
      for (; taken < count; taken++) {
        nextInArray();
        row[k + taken] = i;
        column[k + taken] = j;
      }
    }
    if (pattern) values.fill(1, k, k + taken);
    else values.set(reals.subarray(0, width * taken), width * k);
    k += taken;
    return taken;
  }

  function readOne(): void {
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
    } else nextInArray();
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
    values[width * k++] = re;
  }

  const records = new Records(scanner);
  const inBatches = indices === 2 || (indices === 0 && !constrainedDiagonal);
  while (k < entries) {
    if (!inBatches || records.read(indices, pattern ? 0 : width, entries - k, takeBatch) === 0) readOne();
  }
  if (skipComments(scanner)) {
    const message = `The file goes on after the ${entries} entries that its size line calls for.`;
    scanner.fail('malformed-file', message, 'Correct the size line, or remove the rest.');
  }
  return { row, column, values };
}
