import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readMatrixMarketVector } from '../src/index.js';
import { refusal } from './support.js';

const parse = (words: string[], separator = '\n') => [
  ...readMatrixMarketVector(
    `%%MatrixMarket vector array real\n${words.length}\n${words.join(separator)}\n${' '.repeat(5000)}`,
  ).values,
];

/** The kernel reads one number to a line, and leaves several to the scanner. */
function expectAsNumber(words: string[]) {
  for (const values of [parse(words), parse(words, ' ')]) {
    expect(words.filter((word, k) => !Object.is(values[k], Number(word)))).toEqual([]);
  }
}

describe('numbers are rounded as Number rounds them', () => {
  it('for doubles printed to any length', () => {
    const doubles = fc.sample(fc.double({ min: -1e308, max: 1e308, noNaN: true }), { seed: 1, numRuns: 10_000 });
    expectAsNumber(doubles.flatMap((x, k) => [String(x), x.toExponential(16), x.toPrecision(1 + (k % 40))]));
  });

  it('on either side of the tie between two doubles', () => {
    const pairs = fc.tuple(fc.bigInt(2n ** 52n, 2n ** 53n - 1n), fc.integer({ min: 0, max: 60 }));
    const words = fc.sample(pairs, { seed: 2, numRuns: 3000 }).flatMap(([mantissa, shift]) => {
      const tie = (2n * mantissa + 1n) * 5n ** BigInt(shift);
      const cut = Math.max(0, String(tie).length - 19);
      const short = tie / 10n ** BigInt(cut);
      return [-1n, 0n, 1n].flatMap((step) => [`${tie + step}e-${shift}`, `${short + step}e${cut - shift}`]);
    });
    expectAsNumber(words);
  });

  it('at the ends of the range and in bare forms', () => {
    expectAsNumber('1.7976931348623157e308 2.2250738585072011e-308 5e-324 2e-324 1e-400 1e23 8.41e21'.split(' '));
    expectAsNumber(`-0 0e999 .5 -.25 4. +1e1 007 0.${'0'.repeat(40)}123 1${'0'.repeat(40)}`.split(' '));
  });
});

it("reads Fortran's exponents", () => {
  expect(parse(['2.5D+01', '1d-2', '0.125-101', '1.5+100'])).toEqual([25, 0.01, 0.125e-101, 1.5e100]);
});

it.each(['nan', 'Inf', '1e999', '.', '-', '1e', '1e+', '1.2.3', '1-2', '1.5-2', '0x10', '1,5', '1.5kg'])(
  'refuses %s',
  (word) => {
    expect(refusal(() => parse(['1', word]))).toMatchObject({ line: 4, message: expect.stringContaining(`"${word}"`) });
  },
);
