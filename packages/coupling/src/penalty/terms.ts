import { composed, inverted, plus, scaled, ZERO, type Block } from './blocks.js';
import type { SidePoint } from './penalty-side.js';

/** The interface terms in one side's equations at a point: its load q is −(own t + other t′), for the two traces. */
export interface PointTerms {
  readonly own: Block;
  readonly other: Block;
}

/** How one side solves them: with q + closure t = ofTrace t′ + ofFlux q′, from the other side's last t′ and q′. */
export interface PointSplitting {
  readonly closure: Block;
  readonly ofTrace: Block;
  readonly ofFlux: Block;
}

/**
 * With [u] = u − u′, and n pointing out of this side (Toselli, "hp-finite element approximations on non-matching grids"):
 *
 *     [u] ω n·A∇v − (ω n·A∇u + ω′ n·A′∇u′) v + (σ + max(−b·n, 0)) [u] v,    σ = penalty (ω κ p / h + ω′ κ′ p′ / h′).
 *
 * The paper has ω = 1/2. Here ω = κ′ / (κ + κ′) (Ern, Stephansen and Zunino, IMA J. Numer. Anal. 29, 2009), which is
 * the same where A is continuous, does not lock under a contrast, and leaves plain upwinding if either side has no κ.
 */
export function pointTerms(here: SidePoint, there: SidePoint, penalty: number): PointTerms {
  const sum = here.diffusion + there.diffusion || 1;
  const [omega, omegaThere] = [there.diffusion / sum, here.diffusion / sum];
  const [c, cThere] = [omega * here.layer, omegaThere * there.layer];
  const jump = penalty * omega * here.diffusion * (here.fineness + there.fineness) + Math.max(-here.outflow, 0);
  return { own: [jump, c, -c, 0], other: [cThere - c - jump, -cThere, c, 0] };
}

/**
 * Eliminates the other side as if its domain were the matrix S at this point: its layer, backed by a conductance.
 * That adds X = −other (S + own′)⁻¹ times its equations to this side's, which changes no solution. As in an optimized
 * Schwarz method, the iteration then sees only how far S is from the truth, and not the penalty. S is positive, so
 * each side's problem is well posed, even if it floats and there is no penalty.
 */
export function pointSplitting(here: PointTerms, there: PointTerms, side: SidePoint, backing: number): PointSplitting {
  const { layer, outflow } = side;
  const S: Block = [layer + Math.max(outflow, 0), -layer, -layer, layer + backing];
  const diffusive = here.own[1] > 0;
  const X = diffusive ? scaled(-1, composed(here.other, inverted(plus(S, there.own)))) : ZERO;
  return {
    closure: plus(here.own, composed(X, there.other)),
    ofTrace: diffusive ? composed(X, S) : scaled(-1, here.other),
    ofFlux: scaled(-1, X),
  };
}
