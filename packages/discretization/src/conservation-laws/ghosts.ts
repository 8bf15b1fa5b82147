import type { FaceLaws } from './face-laws.js';
import type { Seam } from './faces.js';
import { rootBetween } from './root.js';

/** The weights β of a cell's own value in a Robin condition, against 1 − β of its ghost's. */
export type GhostWeights = 'asymptotic-preserving' | 'centred';

/**
 * One side of a seam. Each face has a ghost value w in place of the cell across, which solves the Robin condition
 *
 *     λ (β u + (1 − β) w) − F(u, w) = λ (β w′ + (1 − β) u′) − F(w′, u′),
 *
 * where u′ and w′ are the other side's cell and ghost (Gander, Lunowa and Rohde, 2023). At the fixed point w = u′, so the
 * flux is that of the undivided mesh. F sees a ghost clamped to the range, so that every iterate keeps the bounds.
 */
export class Ghosts {
  /** The number of faces. */
  readonly count: number;
  /** λ on each face. Infinity takes the other's value, as a Dirichlet condition does. */
  readonly lambda: Float64Array;
  /**
   * What the other side is to get: for every face u, then w, then the extrapolation and the skew correction, which
   * stand for the second cell of the halo; and last the two ends of the range.
   */
  readonly outgoing: Float64Array;
  /** The other side's `outgoing`. Without it, the seam is a wall. */
  incoming?: Float64Array;
  /** What last entered through all the faces, and the sum of its sizes. */
  inflow = 0;
  crossing = 0;
  private readonly solving = { laws: undefined as unknown as FaceLaws, face: 0, u: 0, weight: 0, datum: 0 };

  constructor(
    readonly seam: Seam,
    private readonly weights: GhostWeights,
  ) {
    this.count = seam.sides.length;
    this.lambda = new Float64Array(this.count).fill(Infinity);
    this.outgoing = new Float64Array(4 * this.count + 2);
  }

  /** The ghost of its k-th face, which is `face` among all, beside a cell of the value u. */
  solve(laws: FaceLaws, face: number, k: number, u: number, incoming: Float64Array): number {
    const theirs = incoming[k];
    const theirGhost = incoming[this.count + k];
    const lambda = this.lambda[k];
    if (lambda === Infinity) return theirs;
    const { knots } = laws;
    const { solving, residual } = this;
    const beta = this.beta(laws, face, u, lambda);
    solving.laws = laws;
    solving.face = face;
    solving.u = u;
    solving.weight = lambda * (1 - beta);
    solving.datum =
      lambda * beta * (theirGhost - u) +
      solving.weight * theirs -
      laws.monotone(face, knots.clamp(theirGhost), knots.clamp(theirs));
    // The residual rises at least as fast as λ (1 − β) w, so one such step brackets the root.
    const first = residual(theirs);
    const bound = theirs - first / solving.weight;
    const second = bound === theirs ? 0 : residual(bound);
    return first * second < 0 ? rootBetween(residual, theirs, first, bound, second) : bound;
  }

  private readonly residual = (w: number): number => {
    const { laws, face, u, weight, datum } = this.solving;
    return weight * w - laws.monotone(face, u, laws.knots.clamp(w)) - datum;
  };

  /** One half where waves leave and zero where they enter, so that without diffusion the sweeps end. */
  private beta(laws: FaceLaws, face: number, u: number, lambda: number): number {
    if (this.weights === 'centred') return 0.5;
    const curve = laws.curves[face];
    const scale = laws.scales[face];
    if (scale !== 0) return scale * (curve.direction || curve.slope(u)) >= 0 ? 0.5 : 0;
    // Along the flow the weight must vanish with the diffusion, or the two ghosts would trade their errors for ever.
    return Math.min(0.5, (laws.conductances[face] * laws.potentials[face].slope(u)) / lambda);
  }
}
