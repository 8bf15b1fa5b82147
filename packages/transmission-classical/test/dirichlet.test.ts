import { configureTransmission, frozenModel } from '@schwarzkit/core';
import { expect, test } from 'vitest';
import { dirichlet, dirichletPlugin } from '../src/index.js';

const side = { wavenumbers: { min: 1, max: 100 }, own: frozenModel({}), other: frozenModel({}) };

test('matches the trace alone, with nothing to tune and nothing needed', () => {
  const transmission = dirichlet();
  expect(transmission.condition(side)).toEqual({ dirichlet: true });
  expect(transmission.free(side)).toEqual({});
  expect(transmission.needs).toEqual([]);
});

test("refuses another condition's option", () => {
  expect(() => configureTransmission(dirichletPlugin, { p: 1 })).toThrow(/"p".*dirichlet/);
});
