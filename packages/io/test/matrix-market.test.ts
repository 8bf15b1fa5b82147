import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readMatrixMarket, readMatrixMarketVector, writeMatrixMarket, writeMatrixMarketVector } from '../src/index.js';
import { decode, dense, refusal } from './support.js';

/** A file from its banner and its lines, which are set apart by slashes. */
const mtx = (banner: string, lines: string) => `%%MatrixMarket ${banner}\n${lines.replaceAll('/', '\n')}\n`;

describe('readMatrixMarket', () => {
  it.each([
    ['matrix coordinate real general', '2 3 2/2 3 1.5/1 1 -2', '-2 0 0/0 0 1.5'],
    ['MATRIX Coordinate Double', '% note//  1 1 1 /% note/1.0\t1e0 3 % note', '3'],
    ['matrix coordinate integer symmetric', '2 2 2/1 1 4/2 1 7', '4 7/7 0'],
    ['matrix coordinate real symmetric', '3 3 2/1 2 5/3 1 6', '0 5 6/5 0 0/6 0 0'],
    ['matrix coordinate pattern symmetric', '2 2 2/2 1/2 2', '0 1/1 1'],
    ['matrix coordinate real skew-symmetric', '2 2 1/1 2 3', '0 3/-3 0'],
    ['matrix coordinate complex symmetric', '2 2 1/2 1 1 2', '0 0 1 2/1 2 0 0'],
    ['matrix coordinate complex hermitian', '2 2 2/2 1 1 2/1 1 5 0', '5 0 1 -2/1 2 0 0'],
    ['matrix coordinate complex skew-symmetric', '2 2 1/2 1 1 2', '0 0 -1 -2/1 2 0 0'],
    ['matrix array real general', '2 3/1/2/3/4/5/6', '1 3 5/2 4 6'],
    ['matrix array real symmetric', '3 3/1/2/3/4/5/6', '1 2 3/2 4 5/3 5 6'],
    ['matrix array integer skew-symmetric', '3 3/1/2/3', '0 -1 -2/1 0 -3/2 3 0'],
    ['matrix array complex hermitian', '2 2/1 0/2 3/4 0', '1 0 2 -3/2 3 4 0'],
    ['matrix array real general', '3 1/1 2/3', '1/2/3'],
    ['vector coordinate real general', '3 1/2 8', '0/8/0'],
    ['vector array complex general', '2/1 2/3 4', '1 2/3 4'],
    ['matrix coordinate real general', '1 2 0', '0 0'],
  ])('reads %s: %s', (banner, lines, rows) => {
    const expected = rows.split('/').map((row) => row.split(' ').map(Number));
    expect(dense(readMatrixMarket(mtx(banner, lines)))).toEqual(expected);
    expect(dense(readMatrixMarket(mtx(banner, lines).trimEnd()))).toEqual(expected);
  });

  it('sorts rows of any length, sums repeats and keeps zeros', () => {
    const value = fc.integer({ min: -2, max: 2 });
    const entry = fc.tuple(fc.nat(2), fc.nat(69), value, value);
    const check = fc.property(fc.array(entry, { maxLength: 300, size: 'max' }), (entries) => {
      const lines = entries.map(([i, j, re, im]) => `/${i + 1} ${j + 1} ${re} ${im}`).join('');
      const matrix = readMatrixMarket(mtx('matrix coordinate complex general', `3 70 ${entries.length}${lines}`));
      const sums = [0, 1, 2].map(() => new Array(140).fill(0));
      for (const [i, j, re, im] of entries) {
        sums[i][2 * j] += re;
        sums[i][2 * j + 1] += im;
      }
      const positions = [...new Set(entries.map(([i, j]) => 70 * i + j))].sort((a, b) => a - b);
      expect(dense(matrix)).toEqual(sums);
      expect([...matrix.index]).toEqual(positions.map((position) => position % 70));
    });
    fc.assert(check, { seed: 3, numRuns: 40 });
  });

  it.each([
    ['matrix coordinate rael general', '1 1 0', 1, /Did you mean "real"/],
    ['matrix array pattern general', '1 1', 1, /cannot be a pattern/],
    ['matrix coordinate real general', '2 2/1 1 1', 2, /"rows columns entries"/],
    ['matrix coordinate real symmetric', '2 3 0', 2, /must be square/],
    ['matrix coordinate real general', '90000000000 2 0', 2, /--limit rows=N/],
    ['matrix coordinate real general', '2 2 90000000000/1 1 1', 3, /after 1 of the 90000000000 entries/],
    ['matrix array real general', '300000 300000/1', 3, /after 1 of the 90000000000 entries/],
    ['matrix coordinate real general', '2 2 1/1 1 1/2 2 1', 4, /goes on after the 1 entries/],
    ['matrix coordinate real general', '2 2 1/0 1 1', 3, /counts from 1/],
    ['matrix coordinate real general', '2 2 1/1 3 1', 3, /column from 1 to 2, found 3/],
    ['matrix coordinate real general', '2 2 1/1.5 1 1', 3, /whole number/],
    ['matrix coordinate real general', '2 2 2/1 1/2 2 1', 3, /incomplete.*"row column value"/],
    ['matrix coordinate real general', '2 2 1/1 1 1 2', 3, /end of the line, found "2"/],
    ['matrix array real general', '2 2/1 2/3 4', 3, /column after column/],
    ['matrix coordinate real symmetric', '2 2 3/2 1 5/% note/1 2 5/2 2 1', 5, /Both \(1, 2\) and \(2, 1\)/],
    ['matrix coordinate real skew-symmetric', '2 2 1/2 2 5', 3, /zero diagonal/],
    ['matrix coordinate complex hermitian', '2 2 1/2 2 5 1', 3, /real diagonal/],
    ['matrix coordinate real general', '1 1 2/1 1 1e308/1 1 1e308', undefined, /overflows/],
  ])('refuses %s: %s', (banner, lines, line, message) => {
    const fault = refusal(() => readMatrixMarket(mtx(banner, lines), { file: 'A.mtx' }));
    expect(fault).toMatchObject({ line, message: expect.stringMatching(message) });
    expect(fault.message).toMatch(/^A\.mtx:/);
  });

  it('takes its limit from the options', () => {
    const text = mtx('matrix coordinate real general', '10 10 0');
    expect(refusal(() => readMatrixMarket(text, { limits: { rows: 9 } })).code).toBe('limit-exceeded');
    expect(readMatrixMarket(text, { limits: { rows: 10 } }).rows).toBe(10);
  });
});

it('reads a row or a column as a vector, and nothing else', () => {
  const read = (lines: string) => readMatrixMarketVector(mtx('matrix coordinate real general', lines));
  expect(read('1 3 1/1 2 7')).toEqual({ values: Float64Array.of(0, 7, 0), complex: false });
  expect(read('3 1 1/3 1 7').values).toEqual(Float64Array.of(0, 0, 7));
  expect(refusal(() => read('2 2 0')).code).toBe('not-a-vector');
});

describe('writing', () => {
  const start = Int32Array.of(0, 2, 2, 3);
  const index = Int32Array.of(0, 3, 1);

  it('gives the standard layout', () => {
    const matrix = { rows: 3, columns: 4, start, index, values: Float64Array.of(0.1, 0, -2e30), complex: false };
    expect(decode(writeMatrixMarket(matrix))).toBe(
      mtx('matrix coordinate real general', '3 4 3/1 1 0.1/1 4 0/3 2 -2e+30'),
    );
    expect(decode(writeMatrixMarketVector([1, 2], true))).toBe(mtx('matrix array complex general', '1 1/1 2'));
  });

  it('keeps every bit', () => {
    const numbers = fc.float64Array({ minLength: 6, maxLength: 6, noNaN: true, noDefaultInfinity: true });
    const check = fc.property(numbers, fc.boolean(), (values, complex) => {
      const matrix = { rows: 3, columns: 4, start, index, values: values.slice(0, complex ? 6 : 3), complex };
      expect(readMatrixMarket(writeMatrixMarket(matrix))).toEqual(matrix);
      expect(readMatrixMarketVector(writeMatrixMarketVector(values, complex))).toEqual({ values, complex });
    });
    fc.assert(check, { seed: 4 });
  });

  it('refuses what could not be read back', () => {
    expect(refusal(() => writeMatrixMarketVector([1, NaN])).code).toBe('not-finite');
    expect(refusal(() => writeMatrixMarketVector([1], true)).code).toBe('invalid-argument');
  });
});
