import type { SolveError } from '@schwarzkit/core';
import { demand, isSetback, NOISE_MARGIN } from '../stopping.js';
import { along, euclidean, jittered, minus } from '../vectors.js';
import type { Metric, NonlinearSystem } from './system.js';

export type Linearization = 'newton' | 'picard';

/** A state with its residual, whose norm is infinite where the equations are not defined. */
export interface Iterate {
  readonly u: Float64Array;
  readonly residual: Float64Array;
  readonly norm: number;
}

const EUCLIDEAN: Metric = {
  norm: (x) => euclidean(x),
  dot: (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0),
};

/** A system whose failures at trial points are values, so that a search can go round them. */
export class Trials {
  /** The latest failure, to name if the solve ends in one. */
  setback?: SolveError;

  readonly metric: Metric;

  constructor(private readonly system: NonlinearSystem) {
    this.metric = system.metric ?? EUCLIDEAN;
  }

  /** Evaluates at a point that has no alternative, and lets failures through. */
  require(u: Float64Array): Iterate {
    const residual = new Float64Array(u.length);
    this.system.residual(u, residual);
    const norm = this.metric.norm(residual);
    return { u, residual, norm: Number.isNaN(norm) ? Infinity : norm };
  }

  at(u: Float64Array): Iterate {
    return this.attempt(() => this.require(u)) ?? { u, residual: new Float64Array(u.length), norm: Infinity };
  }

  correction({ u, residual, norm }: Iterate, method: Linearization, fresh: boolean): Float64Array | undefined {
    if (norm === Infinity) return undefined;
    const delta = this.attempt(() => this.system.correction(u, residual.slice(), method, fresh));
    if (!delta) return undefined;
    demand(delta.length === u.length, 'correction', `${u.length} numbers`, delta.length);
    return Number.isFinite(this.metric.norm(delta)) ? delta.slice() : undefined;
  }

  /** Whether a correction is noise: whether it changes by about its own size when u moves in its last digits. */
  isNoise(at: Iterate, delta: Float64Array, method: Linearization): boolean {
    const other = this.correction(this.at(jittered(at.u)), method, false);
    return other !== undefined && this.metric.norm(delta) <= NOISE_MARGIN * this.metric.norm(minus(other, delta));
  }

  /** Shortens a step along `delta`, from `length`, until the residual is within `bound(length)` times its old norm. */
  search(
    from: Iterate,
    delta: Float64Array,
    length: number,
    bound: (length: number) => number,
    first = this.at(along(from.u, length, delta)),
  ): { to: Iterate; length: number } | undefined {
    // A cold start may overshoot by many orders, so the limit is on the move and not on its share of the correction.
    const shortest = 1e-6 * Math.min(1, this.metric.norm(from.u) / this.metric.norm(delta) || 1e-12);
    for (let to = first; ; to = this.at(along(from.u, length, delta))) {
      const ratio = to.norm / from.norm;
      if (ratio < bound(length)) return { to, length };
      // The least point of the parabola that has the value and slope of ‖F‖² at the start, and passes through the trial.
      const least = to.norm < Infinity ? length / (ratio ** 2 - 1 + 2 * length) : 0.5;
      length *= Math.min(0.5, Math.max(0.1, least));
      if (!(length >= shortest)) return undefined;
    }
  }

  private attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!isSetback(error)) throw error;
      this.setback = error;
      return undefined;
    }
  }
}
