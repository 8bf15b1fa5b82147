import { frozenModel } from '@schwarzkit/core';
import { expect, test } from 'vitest';
import { nicem } from '../src/index.js';

const sideOf = (other: object, more = {}) => ({
  wavenumbers: { min: Math.PI, max: Math.PI / 0.032626 },
  own: frozenModel({}),
  other: frozenModel(other),
  ...more,
});

test('is p u v, tested with multipliers of one degree less along the rim', () => {
  const condition = nicem({ p: 3 }).condition(sideOf({}));
  expect(condition.form({ value: 2 }, { value: 5 })).toBe(30);
  expect(condition.symbol(17, 0)).toBe(3);
  expect(condition).toMatchObject({ lowersRim: true, parameters: { p: 3 } });
  expect(nicem({ p: 3 }).free(sideOf({}))).toEqual({});
});

test('untuned, it has the α_min of Table 5.1 of Japhet, Maday and Nataf', () => {
  expect(nicem().condition(sideOf({ reaction: 1 })).parameters.p).toBeCloseTo(17.818, 3);
});

test.each([1e-9, 1, 1e9])('offers a range around the weight for a neighbour of diffusivity %d', (diffusion) => {
  const side = sideOf({ diffusion });
  const { min, max } = nicem().free(side).p;
  expect(min).toBeLessThan(diffusion * side.wavenumbers.min);
  expect(max).toBeGreaterThan(diffusion * side.wavenumbers.max);
  expect(nicem().condition(side, { p: min }).symbol(1, 0)).toBe(min);
});

test('in a window, frequencies count as wavenumbers do', () => {
  const side = sideOf({ capacity: 1 }, { wavenumbers: { min: 0, max: 0 }, frequencies: { min: 1, max: 81 } });
  expect(nicem().condition(side).parameters.p).toBeCloseTo(3, 12);
});

test.each([0, -1, NaN])('refuses the weight %d', (p) => {
  expect(() => nicem({ p })).toThrow(expect.objectContaining({ faults: [expect.objectContaining({ key: 'p' })] }));
});
