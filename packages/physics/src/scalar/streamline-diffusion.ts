import type { UpwindRule } from '@schwarzkit/core';

const FACTOR = 0.7;

/**
 * δ = 0.7 min(h / (2 |a| p), h² / (4 κ p⁴)), in every cell. For p = 1 it is the choice in Toselli, "hp-finite element
 * approximations on non-matching grids"; the powers of p are those of the inverse inequalities.
 */
export const streamlineDiffusion: UpwindRule = (h, p, speed, diffusion) =>
  FACTOR * Math.min(h / (2 * speed * p), (h * h) / (4 * diffusion * p ** 4));
