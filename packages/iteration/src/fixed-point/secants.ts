import { over, type WeightedSpace } from '../vectors.js';

/** A step in x, and the change in the residual S(x) − x that it causes. */
export interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

/**
 * A linear model of the residual. The changes are kept orthonormal, as the Q of their QR factorization, and the steps
 * undergo the same operations, so that least squares is a projection and R is never needed.
 */
export class SecantBasis {
  readonly secants: Secant[] = [];

  constructor(private readonly space: WeightedSpace) {}

  /** Adds a secant, unless no more than the fraction `filter` of its change is new. */
  add(secant: Secant, filter: number): boolean {
    const { space } = this;
    const [step, change] = [secant.step.slice(), secant.change.slice()];
    const whole = space.norm(change);
    this.minimize(step, change);
    // Cancellation spoils orthogonality, and a second pass restores it.
    if (space.norm(change) < whole / 2) this.minimize(step, change);
    const rest = space.norm(change);
    if (!(rest > filter * whole)) return false;
    this.secants.push({ step: over(step, rest), change: over(change, rest) });
    return true;
  }

  /** Moves x and its residual, in place, to where the model's residual is least. Secants before `from` are skipped. */
  minimize(x: Float64Array, residual: Float64Array, from = 0): void {
    for (const { step, change } of this.secants.slice(from)) {
      const share = this.space.dot(change, residual);
      this.space.subtract(share, change, residual);
      this.space.subtract(share, step, x);
    }
  }
}
