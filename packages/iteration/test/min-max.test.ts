import { frozenModel } from '@schwarzkit/core';
import { expect, test } from 'vitest';
import { minMax } from '../src/index.js';

const wide = { min: 1e-6, max: 1e9 };
const tunable = (ranges, symbol) => ({
  name: 'trial',
  needs: [],
  free: () => ranges,
  condition: (_, values) => ({ form: () => 0, symbol: symbol && ((k) => symbol(k, values)) }),
});
const robin = tunable({ p: wide }, (_, { p }) => p);
const side = (given) => ({
  overlap: 0,
  wavenumbers: { min: 3, max: 3000 },
  own: frozenModel({}),
  other: frozenModel({}),
  ...given,
});
const near = (value, expected, within) => expect(Math.abs(value / expected - 1)).toBeLessThan(within);

test('without overlap, p is the geometric mean of the symbol at the ends of the band', () => {
  const model = frozenModel({ reaction: 40 });
  near(minMax(robin, side({ own: model, other: model })).p, ((9 + 40) * (9e6 + 40)) ** 0.25, 3e-3);
});

test("across a jump, p follows the other side's diffusion", () => {
  for (const diffusion of [1e-4, 1e4]) {
    near(minMax(robin, side({ other: frozenModel({ diffusion }) })).p, diffusion * Math.sqrt(9000), 3e-3);
  }
});

// The asymptotic optima of Gander, SIAM J. Numer. Anal. 44 (2006), as the overlap or the mesh size goes to zero.
test('with a small overlap, p tends to (k² / 2L)^(1/3)', () => {
  const { p } = minMax(robin, side({ overlap: 1e-5, wavenumbers: { min: 3, max: 3e5 } }));
  near(p, Math.cbrt(9 / 2e-5), 0.02);
});

test('two parameters reach the second-order optimum', () => {
  const ventcell = tunable({ p: wide, q: wide }, (k, { p, q }) => p + q * k * k);
  const { p, q } = minMax(ventcell, side({ wavenumbers: { min: 3, max: 3e5 } }));
  near(p, (27 * 3e5) ** 0.25 / Math.SQRT2, 0.03);
  near(q, 1 / (Math.SQRT2 * (3 * 3e5 ** 3) ** 0.25), 0.03);
});

test('refuses what it cannot tune', () => {
  expect(() => minMax(tunable({ p: wide }), side({}))).toThrow('no symbol');
  expect(() =>
    minMax(
      tunable({ p: { min: 0, max: 1 } }, () => 1),
      side({}),
    ),
  ).toThrow('positive, finite range');
});
