import { frozenModel } from '@schwarzkit/core';
import { describe, expect, test } from 'vitest';
import { impedance, robin, ventcell } from '../src/index.js';

const sideOf = (other = {}, rest = {}) => ({
  complex: false,
  wavenumbers: { min: 3, max: 300 },
  own: frozenModel({}),
  other: frozenModel(other),
  ...rest,
});
const waves = sideOf({ diffusion: 2, reaction: -2 * 10 ** 2 }, { complex: true });

/** The form on cos kτ and on sin kτ, summed: the symbol. The normal derivative must play no part. */
function onMode(form, k) {
  const wave = (value, slope) => ({ value, grad: [7, slope, 0], tangentialGrad: [0, slope, 0] });
  const [c, s] = [Math.cos(0.4), Math.sin(0.4)];
  return form(wave(c, -k * s), wave(c, -k * s)) + form(wave(s, k * c), wave(s, k * c));
}

test.each([
  ['robin', robin({ p: 4 }), 4],
  ['ventcell', ventcell({ p: 4, q: 0.5 }), 4 + 0.5 * 36],
])('%s with given values: form and symbol agree, and nothing is free', (_, transmission, expected) => {
  const { form, symbol } = transmission.condition(sideOf());
  expect(onMode(form, 6)).toBeCloseTo(expected, 12);
  expect(symbol(6, 0)).toBe(expected);
  expect(transmission.free(sideOf())).toEqual({});
});

describe('free ranges', () => {
  // The exact optima for −Δ without overlap (Gander, SIAM J. Numer. Anal. 44, 2006).
  test.each([1e-6, 1, 1e6])('hold the optimum for diffusion %d', (diffusion) => {
    const [a, b] = [3, 300];
    const q = 1 / (Math.sqrt(2 * (a + b)) * (a * b) ** 0.25);
    const side = sideOf({ diffusion });
    for (const [{ min, max }, best] of [
      [robin().free(side).p, Math.sqrt(a * b)],
      [ventcell().free(side).p, a * b * q],
      [ventcell().free(side).q, q],
    ]) {
      expect(min).toBeLessThan(diffusion * best);
      expect(max).toBeGreaterThan(diffusion * best);
    }
  });

  test('keep the subdomain coercive at an inflow: p ≥ |aₙ| / 2', () => {
    for (const transmission of [robin(), ventcell()]) {
      expect(transmission.free(sideOf({ diffusion: 1e-3, normalVelocity: 8 })).p.min).toBeGreaterThanOrEqual(4);
    }
  });

  test('leave out what is given', () => {
    expect(Object.keys(ventcell({ p: 1 }).free(sideOf()))).toEqual(['q']);
    expect(Object.keys(ventcell({ q: 0 }).free(sideOf()))).toEqual(['p']);
  });
});

test.each([
  ['at a point', sideOf({}, { wavenumbers: { min: 2, max: 2 } })],
  ['with no diffusion along the interface', sideOf({ tangentialDiffusion: 0, reaction: 1 })],
])('ventcell is Robin %s', (_, side) => {
  expect(Object.keys(ventcell().free(side))).toEqual(['p']);
  expect(ventcell().condition(side).parameters.q).toBe(0);
});

test.each([
  ['impedance', impedance()],
  ['robin', robin()],
])('%s gives waves −i κ k', (_, transmission) => {
  const { form, symbol } = transmission.condition(waves);
  expect(symbol(0, 0)).toEqual({ re: 0, im: -20 });
  expect(onMode(form.im, 3)).toBeCloseTo(-20, 12);
  expect(transmission.free(waves)).toEqual({});
});

test('refusals', () => {
  expect(() => ventcell().free(waves)).toThrow('Use impedance');
  expect(() => ventcell({ q: -1 })).toThrow(/^q: /);
  expect(() => robin({ p: 0 })).toThrow(/^p: /);
});
