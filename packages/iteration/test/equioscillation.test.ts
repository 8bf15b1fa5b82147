import { configureTransmission, defineTransmission, frozenModel } from '@schwarzkit/core';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { equioscillation } from '../src/index.js';

const robin = configureTransmission(
  defineTransmission({
    name: 'robin',
    contract: 1,
    options: z.object({ p: z.number().optional() }),
    free: () => ({ p: { min: 1e-9, max: 1e9 } }),
    create: ({ p }) => ({ form: (u, v) => p * u.value * v.value, symbol: () => p }),
  }),
);

const model = (size) => ({ ...frozenModel({}), symbol: (k) => ({ re: size(k), im: 0 }) });
const side = (own, felt, overlap = 0) => ({
  own: model(own),
  other: model(felt),
  overlap,
  wavenumbers: { min: 3, max: 300 },
});

/** A fluid of unit viscosity in a step of 0.005, and a bed of conductivity 1e-5. */
const H = (k) => (Math.sqrt(k * k + 200) * (Math.sqrt(k * k + 200) + k)) / k;
const G = (k) => 1e5 / k;

test("one side takes the least value of the other's symbol, and the other balances the extremes of ρ", () => {
  const a =
    1 /
    equioscillation()(
      robin,
      side(
        (k) => 1 / G(k),
        (k) => 1 / H(k),
      ),
    ).p;
  expect(a / H(Math.sqrt(100 * (Math.sqrt(5) - 1)))).toBeCloseTo(1, 9);
  const { p } = equioscillation()(robin, side(H, G));
  const band = Array.from({ length: 2001 }, (_, i) => 3 * 100 ** (i / 2000));
  const rho = band.map((k) => (((G(k) - p) / (G(k) + a)) * (H(k) - a)) / (H(k) + p));
  expect(Math.max(...rho) / -Math.min(...rho)).toBeCloseTo(1, 3);
});

test('like models get the geometric mean of the band', () => {
  expect(equioscillation()(robin, side(Math.abs, Math.abs)).p).toBeCloseTo(30, 3);
});

test('an overlap and a reversed band are refused', () => {
  expect(() => equioscillation()(robin, side(H, G, 0.1))).toThrow(/do not overlap/);
  expect(() => equioscillation({ wavenumbers: { min: 2, max: 1 } })).toThrow(/wavenumbers/);
});
