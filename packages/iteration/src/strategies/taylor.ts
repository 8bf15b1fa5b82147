import type { InterfaceSide, Transmission } from '@schwarzkit/core';
import { closedForm, refuseToTune, rootSize } from './closed-form.js';

/**
 * The strategy that expands the real part of the other side's symbol about k = 0, so that the smoothest mode is not
 * reflected. With μ = σ(0) − aₙ/2,
 *
 *     p = σ(0),   q = κₙ κₜ / (2 μ) + (κₙ aₜ)² / (8 μ³),
 *
 * which is √η and 1 / (2 √η) for η − Δ (TO0 and TO2 of St-Cyr, Gander and Thomas, SIAM J. Sci. Comput. 29, 2007).
 */
export function taylor(transmission: Transmission, side: InterfaceSide): Record<string, number> {
  return closedForm('taylor', transmission, side, () => {
    const { other } = side;
    const { diffusion, tangentialDiffusion, tangentialVelocity } = other;
    const mu = rootSize(other, 0);
    // Flow along the interface leaves round-off in aₙ.
    if (mu <= 1e-6 * rootSize(other, side.wavenumbers.min)) {
      refuseToTune('taylor', 'needs a reaction or a flow across the interface: the symbol has no expansion without.');
    }
    return {
      p: other.symbol(0).re,
      q: (diffusion * tangentialDiffusion) / (2 * mu) + (diffusion * tangentialVelocity) ** 2 / (8 * mu ** 3),
    };
  });
}
