// Long files are read in batches by a kernel, and short ones by the scanner alone. Trailing spaces make a file long.
import { isInputError } from '@schwarzkit/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readGmsh, readMatrixMarket } from '../src/index.js';
import { decode, ENCODINGS, squareSections } from './support.js';

const PADDING = ' '.repeat(5000);

function outcome(read: () => unknown) {
  try {
    return read();
  } catch (error) {
    if (!isInputError(error)) throw error;
    // A claim that a short section refutes at once is found out later in a long one.
    return /cannot hold|ends/.test(error.message) ? 'too short' : error.message;
  }
}

const MATRICES = [
  'coordinate real general/3 3 5/1 1 4/1 2 -1.5/2 2 3.25e0/3 1 -0.12345678901234567/3 3 2',
  'coordinate complex hermitian/3 3 4/1 1 2 0/2 1 0.5 -1/3 1 1D2 7/2 2 3 0',
  'coordinate pattern symmetric/3 3 4/1 1/3 2/2 2/3 1',
  'array real symmetric/3 3/1/2/3/4.5/5/6',
].map((text) => `%%MatrixMarket matrix ${text.replaceAll('/', '\n')}\n`);
const square = (k: number) => decode(Buffer.concat(squareSections(ENCODINGS[k]).slice(0, -5)));
const MESHES = [square(0), square(0).replace(/(?<=^(?:\d+ ){3}0) .*(?=[^$]*\$EndPara)|Parametric/gm, ''), square(3)];

const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom('', '123456789', ...'0123490 \t\n\r.-+e%,\0'));

it.each([
  ['matrices', MATRICES, readMatrixMarket],
  ['meshes', MESHES, readGmsh],
])('reads or refuses changed %s alike in batches and line by line', (_, texts, read) => {
  const check = fc.property(fc.constantFrom(...texts), fc.array(edit, { maxLength: 2 }), (sound, edits) => {
    const text = edits.reduce((old, [place, removed, inserted]) => {
      const at = 50 + (place % (old.length - 52));
      return old.slice(0, at) + inserted + old.slice(at + removed);
    }, sound);
    const short = outcome(() => read(text));
    const long = outcome(() => read(text.replace(/\$End|$/g, `${PADDING}$&`)));
    if (short === 'too short') expect(long).toBeTypeOf('string');
    else expect(long).toEqual(short);
  });
  fc.assert(check, { seed: 5, numRuns: 1000 });
});

it.each(['\n', '\r\n', '\r'])('reads lines that end in %j across many windows, at any alignment', (end) => {
  const values = Float64Array.from({ length: 20_000 }, (_, k) => Math.tan(k) * 10 ** (k % 9));
  const lines = Array.from(values, (value, k) => `${k + 1} 1 ${value}${k % 999 ? '' : ' % note'}`);
  const text = ['%%MatrixMarket matrix coordinate real general', '20000 1 20000', ...lines].join(end);
  const { values: read } = readMatrixMarket(Buffer.from(end + text).subarray(end.length));
  expect(read.findIndex((value, k) => value !== values[k])).toBe(-1);
  expect(() => readMatrixMarket(text.replace(`${end}19000 1`, `${end}19000 2`))).toThrow(/^line 19002: .* found 2/);
});
