import { expect, test } from 'vitest';
import { frozenModel } from '../src/index.js';

test('the symbol solves the characteristic equation, with the root that decays into the domain', () => {
  const given = {
    diffusion: 2,
    tangentialDiffusion: 5,
    normalVelocity: -3,
    tangentialVelocity: 7,
    reaction: 4,
    capacity: 6,
  };
  const [k, omega] = [1.5, -0.25];
  const { re, im } = frozenModel(given).symbol(k, omega);
  // With σ = κₙ λ and u = exp(λ n): −σ² / κₙ + aₙ σ / κₙ + κₜ k² + η + i (aₜ k + c ω) = 0.
  expect((im * im - re * re - 3 * re) / 2 + 5 * k * k + 4).toBeCloseTo(0, 12);
  expect((-2 * re * im - 3 * im) / 2 + 7 * k + 6 * omega).toBeCloseTo(0, 12);
  expect(re).toBeGreaterThan(0);
});

test('waves leave below the cut-off, and fade above it', () => {
  const waves = frozenModel({ reaction: -25 });
  expect(waves.symbol(3)).toEqual({ re: 0, im: -4 });
  expect(waves.symbol(13)).toEqual({ re: 12, im: 0 });
});

test('a strong inflow leaves the symbol its small value, κ² k² / |a|', () => {
  expect(frozenModel({ diffusion: 1e-9, normalVelocity: -2 }).symbol(3).re / 4.5e-18).toBeCloseTo(1, 12);
});
