import type { InterfaceSide, Transmission } from '@schwarzkit/core';
import { closedForm, rootSize, type Coefficients } from './closed-form.js';

/** The best p + q μ² in place of μ from `low` to `high`, as high / low grows. */
function touching(low: number, high: number, secondOrder: boolean): Coefficients {
  if (!secondOrder) return { p: Math.sqrt(low * high), q: 0 };
  return { p: (low ** 3 * high) ** 0.25 / Math.SQRT2, q: (low * high ** 3) ** -0.25 / Math.SQRT2 };
}

/** The same for all μ above `low`, under the decay exp(−width μ), as the width shrinks. */
function overlapping(low: number, width: number, secondOrder: boolean): Coefficients {
  if (!secondOrder) return { p: Math.cbrt(low ** 2 / (2 * width)), q: 0 };
  return { p: (low ** 4 / (8 * width)) ** 0.2, q: (width ** 3 / (2 * low ** 2)) ** 0.2 };
}

/**
 * The strategy that takes the limit of the min-max parameters for a fine mesh (Gander, SIAM J. Numer. Anal. 44, 2006;
 * OO0 and OO2 in Table 4.1 of St-Cyr, Gander and Thomas, SIAM J. Sci. Comput. 29, 2007). The formulas for η − Δ carry
 * over to any coefficients with μ = σ − aₙ/2 in place of √(k² + η), and the overlap divided by κₙ.
 */
export function asymptotic(transmission: Transmission, side: InterfaceSide): Record<string, number> {
  return closedForm('asymptotic', transmission, side, (secondOrder) => {
    const { other, overlap, wavenumbers } = side;
    const low = rootSize(other, wavenumbers.min);
    const high = Math.sqrt(Math.max(low ** 2, rootSize(other, wavenumbers.max) ** 2 - rootSize(other, 0) ** 2));
    const best =
      overlap > 0 ? overlapping(low, overlap / other.diffusion, secondOrder) : touching(low, high, secondOrder);
    // Where reaction or flow puts the limit out of reach, it is cut off at the tangent to μ on the lowest mode.
    // That also keeps p positive at an outflow.
    const q = Math.min(best.q, 1 / (2 * low)) * other.diffusion * other.tangentialDiffusion;
    return { p: other.normalVelocity / 2 + Math.max(best.p, low - q * wavenumbers.min ** 2), q };
  });
}
