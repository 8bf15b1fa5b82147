import type { Complex } from './sparse.js';

/**
 * A model beside an interface, with its coefficients frozen there:
 * c u_t − κₙ u_nn − κₜ u_ττ + aₙ u_n + aₜ u_τ + η u = 0, where n points out of the cell that it describes.
 * A system of equations gives the scalar model that is closest to it.
 */
export interface FrozenModel {
  /** κₙ */
  readonly diffusion: number;
  /** κₜ */
  readonly tangentialDiffusion: number;
  /** aₙ: positive where the flow leaves. */
  readonly normalVelocity: number;
  /** |aₜ| */
  readonly tangentialVelocity: number;
  /** η: negative for waves. */
  readonly reaction: number;
  /** c */
  readonly capacity: number;
  /**
   * The Dirichlet-to-Neumann symbol: the outward flux κₙ ∂u/∂n of the solution on this side whose trace is
   * exp(i (k τ + ω t)). The other side's symbol is the transmission condition that would converge at once.
   */
  symbol(k: number, omega?: number): Complex;
  /** The model of a stage in which u_t is `shift` u, for one whose symbol does not follow from the coefficients above. */
  shifted?(shift: number): FrozenModel;
}

/**
 * Completes frozen coefficients with their symbol, (aₙ + √(aₙ² + 4 κₙ (κₜ k² + η + i (aₜ k + c ω)))) / 2.
 * A propagating wave gets the root −i|…|, which leaves the domain when fields vary as exp(−i ω t).
 */
export function frozenModel(coefficients: Partial<Omit<FrozenModel, 'symbol' | 'shifted'>>): FrozenModel {
  const {
    diffusion = 1,
    tangentialDiffusion = diffusion,
    normalVelocity = 0,
    tangentialVelocity = 0,
    reaction = 0,
    capacity = 0,
  } = coefficients;
  return {
    diffusion,
    tangentialDiffusion,
    normalVelocity,
    tangentialVelocity,
    reaction,
    capacity,
    symbol(k, omega = 0) {
      const damping = 4 * diffusion * (tangentialDiffusion * k * k + reaction);
      const re = normalVelocity ** 2 + damping;
      const im = 4 * diffusion * (tangentialVelocity * k + capacity * omega);
      if (im === 0 && re < 0) return { re: normalVelocity / 2, im: -Math.sqrt(-re) / 2 };
      const modulus = Math.sqrt(Math.hypot(re, im));
      const angle = Math.atan2(im, re) / 2;
      const [x, y] = [modulus * Math.cos(angle), modulus * Math.sin(angle)];
      // In a strong inflow a + x cancels to nothing, so it is taken as (x² − a²) / (x − a), with x² = re + y².
      const sum = normalVelocity < 0 ? (damping + y * y) / (x - normalVelocity) : normalVelocity + x;
      return { re: sum / 2, im: y / 2 };
    },
  };
}
