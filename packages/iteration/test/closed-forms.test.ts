import { frozenModel } from '@schwarzkit/core';
import { describe, expect, test } from 'vitest';
import { asymptotic, minMax, taylor } from '../src/index.js';

const wide = { min: 1e-9, max: 1e9 };
const tunable = (ranges, symbol) => ({
  name: 'trial',
  needs: [],
  free: () => ranges,
  condition: (_, values) => ({ form: () => 0, symbol: (k) => symbol(k, values) }),
});
const robin = tunable({ p: wide }, (_, { p }) => p);
const ventcell = tunable({ p: wide, q: wide }, (k, { p, q }) => p + q * k * k);
const sideOf = (model, rest) => ({
  overlap: 0,
  wavenumbers: { min: Math.PI, max: 30 * Math.PI },
  own: frozenModel({ ...model, normalVelocity: -(model.normalVelocity ?? 0) }),
  other: frozenModel(model),
  ...rest,
});
const near = (value, expected, within) => expect(Math.abs(value / expected - 1)).toBeLessThan(within);

describe('taylor', () => {
  test('gives √η and 1 / (2 √η) for η − Δ', () => {
    expect(taylor(robin, sideOf({ reaction: 16 }))).toEqual({ p: 4 });
    expect(taylor(ventcell, sideOf({ reaction: 16 }))).toEqual({ p: 4, q: 1 / 8 });
  });

  test('matches differences of the symbol with anisotropy and flow', () => {
    const side = sideOf({
      diffusion: 2,
      tangentialDiffusion: 5,
      normalVelocity: -3,
      tangentialVelocity: 4,
      reaction: 1,
    });
    const { p, q } = taylor(ventcell, side);
    near(q, (side.other.symbol(1e-3).re - p) / 1e-6, 1e-4);
  });

  test('refuses a symbol with a kink at zero', () => {
    for (const model of [{}, { tangentialVelocity: 1, normalVelocity: 1e-16 }]) {
      expect(() => taylor(robin, sideOf(model))).toThrow('needs a reaction or a flow');
    }
  });
});

describe('asymptotic', () => {
  test.each([
    [1 / 30, robin, { p: 5.463 }],
    [1 / 30, ventcell, { p: 3.3829, q: 0.07019 }],
    [0, robin, { p: 17.6274 }],
    [0, ventcell, { p: 5.3905, q: 0.01735 }],
  ])('gives the known values for 1 − Δ, overlap %d', (overlap, transmission, expected) => {
    const values = asymptotic(transmission, sideOf({ reaction: 1 }, { overlap }));
    for (const name of Object.keys(expected)) near(values[name], expected[name], 3e-4);
  });

  test.each([0, 1e-6])('is the limit of min-max for other coefficients, overlap %d', (overlap) => {
    const model = { diffusion: 50, tangentialDiffusion: 8, normalVelocity: 90, reaction: 200 };
    const side = sideOf(model, { overlap, wavenumbers: { min: 3, max: 3e6 } });
    for (const transmission of [robin, ventcell]) {
      const best = minMax(transmission, side);
      for (const [name, value] of Object.entries(asymptotic(transmission, side))) near(value, best[name], 0.05);
    }
  });
});

test.each([
  ['asymptotic', asymptotic],
  ['min-max', minMax],
])('in a strong flow, %s takes Dirichlet data in and lets the flux out', (_, strategy) => {
  const pFor = (normalVelocity) => strategy(robin, sideOf({ diffusion: 1e-6, normalVelocity }, { overlap: 0.1 })).p;
  near(pFor(2), 2, 0.01);
  expect(pFor(-2)).toBeGreaterThan(0);
  expect(pFor(-2)).toBeLessThan(1e-6);
});

test.each([taylor, asymptotic])('a closed form refuses what it has no formula for', (strategy) => {
  const side = sideOf({ reaction: 1 });
  const quartic = tunable({ p: wide, q: wide }, (k, { p, q }) => p + q * k ** 4);
  const renamed = tunable({ alpha: wide }, (_, { alpha }) => alpha);
  for (const other of [quartic, renamed]) expect(() => strategy(other, side)).toThrow('p + q k²');
  expect(() => strategy(robin, sideOf({ reaction: -100 }))).toThrow('waves');
});
