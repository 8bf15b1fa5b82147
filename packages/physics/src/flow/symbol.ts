import { frozenModel, type FrozenModel } from '@schwarzkit/core';
import { complexRoot } from '../complex-root.js';

/** A fluid beside a facet. */
export interface FrozenFluid {
  readonly viscosity: number;
  readonly density: number;
  /** Those of density times the velocity that carries momentum. */
  readonly normalVelocity: number;
  readonly tangentialVelocity: number;
  /** Stands for any smaller wavenumber: an unbounded fluid resists a uniform acceleration without limit. */
  readonly leastWavenumber: number;
}

/**
 * The symbol that takes the normal velocity on a wall without slip to the normal stress there: μ b (b + k) / k, with
 * b² = k² + ρ (shift + i ω + i aₜ k) / μ (Discacciati and Vanzan, IMA J. Numer. Anal. 44, 2024). At rest it is 2 μ k.
 */
export function frozenFluid(fluid: FrozenFluid, shift = 0): FrozenModel {
  const { viscosity, density, normalVelocity, tangentialVelocity } = fluid;
  const reaction = density * shift;
  return {
    ...frozenModel({ diffusion: 2 * viscosity, normalVelocity, tangentialVelocity, reaction, capacity: density }),
    symbol(wavenumber, omega = 0) {
      const k = Math.max(Math.abs(wavenumber), fluid.leastWavenumber);
      const re = k * k + reaction / viscosity;
      const im = (density * omega + tangentialVelocity * wavenumber) / viscosity;
      const b = complexRoot(re, im);
      return { re: viscosity * (re / k + b.re), im: viscosity * (im / k + b.im) };
    },
    shifted: (more) => frozenFluid(fluid, shift + more),
  };
}
