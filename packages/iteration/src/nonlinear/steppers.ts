import { along, minus, over } from '../vectors.js';
import type { Iterate, Linearization, Trials } from './trials.js';

/** How one method moves along its corrections. It lasts for one spell of that method. */
export interface Stepper {
  readonly method: Linearization;
  /** Whether the next correction needs a new J. */
  readonly fresh: boolean;
  /** Whether the other method should have a turn. */
  readonly spent: boolean;
  /** The next iterate, or nothing if no step along `delta` is acceptable. Without `delta`, J could not be solved. */
  step(from: Iterate, delta: Float64Array | undefined): Iterate | undefined;
}

/** The contraction at which a Jacobian is worth keeping. */
const FAST = 0.1;

/** Newton's method with Armijo's line search. */
export class Newton implements Stepper {
  readonly method = 'newton';
  spent = false;
  private slowSteps = 0;

  constructor(
    private readonly trials: Trials,
    public fresh: boolean,
  ) {}

  step(from: Iterate, delta: Float64Array | undefined): Iterate | undefined {
    const { trials, fresh } = this;
    this.fresh = true;
    if (!delta) return undefined;
    const full = trials.at(along(from.u, 1, delta));
    this.fresh = full.norm > FAST * from.norm;
    // An old Jacobian earns no search.
    if (!fresh) return full.norm < 0.5 * from.norm ? full : undefined;
    if (full.norm >= from.norm) {
      // Where rows differ in scale the residual may hide progress that the next correction shows (Deuflhard, 2004).
      const next = trials.correction(full, 'newton', false);
      if (next && trials.metric.norm(next) < FAST * trials.metric.norm(delta)) return full;
    }
    const found = trials.search(from, delta, 1, (length) => 1 - 1e-4 * length, full);
    if (!found) return undefined;
    this.slowSteps = found.to.norm > 0.75 * from.norm ? this.slowSteps + 1 : 0;
    this.spent = this.slowSteps >= 2;
    return found.to;
  }
}

/** Picard's correction need not lower the residual, so it may raise it by this factor. */
const GROWTH = 4;

/** The longest spell of Picard's method before Newton's is tried again. */
const SPELL = 10;

/** Picard's method, damped by Aitken's factor where it oscillates. */
export class Picard implements Stepper {
  readonly method = 'picard';
  readonly fresh = true;
  spent = false;
  private steps = 0;
  private firstNorm?: number;
  private last?: { readonly delta: Float64Array; readonly length: number };

  constructor(private readonly trials: Trials) {}

  step(from: Iterate, delta: Float64Array | undefined): Iterate | undefined {
    const found = delta && this.trials.search(from, delta, this.damping(delta), () => GROWTH);
    if (!found) return undefined;
    this.last = { delta, length: found.length };
    this.firstNorm ??= from.norm;
    this.spent = ++this.steps >= SPELL || found.to.norm < FAST * this.firstNorm;
    return found.to;
  }

  private damping(delta: Float64Array): number {
    if (!this.last) return 1;
    const { delta: before, length } = this.last;
    const change = minus(before, delta);
    const { norm, dot } = this.trials.metric;
    const effect = norm(change);
    const factor = dot(over(change, effect), over(before, effect)) * length;
    return factor > 0 ? Math.min(1, Math.max(0.05, factor)) : 1;
  }
}
