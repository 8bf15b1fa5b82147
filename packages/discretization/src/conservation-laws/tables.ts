import { isInputError, isSolveError } from '@schwarzkit/core';
import { atTrialState } from '../evolution/trial-state.js';
import { extrapolations, skewCorrections, type Differences } from './differences.js';
import { FaceLaws, isLimited, type FluxRule } from './face-laws.js';
import type { Faces } from './faces.js';
import type { Knots } from './knots.js';
import type { Sampler } from './sampler.js';
import { exchangeRates } from './step-limit.js';

/** A solution may leave the range by this share of an interval, which is rounding. */
const ROUNDING = 1e-6;
/** When the range must grow it takes this share of its width more, so that it seldom must. */
const MARGIN = 1 / 16;

/** The longest step of forward Euler that keeps the bounds, and the cell that sets it. */
export interface CellLimit {
  readonly step: number;
  readonly cell: number;
  readonly range: readonly [min: number, max: number];
}

/** All that a scheme works out ahead: its stencils, and its laws and step limit over the states met so far. */
export class Tables {
  readonly extrapolations?: Differences;
  readonly skew?: Differences;
  laws: FaceLaws;
  limit: CellLimit;

  constructor(
    private readonly sampler: Sampler,
    readonly faces: Faces,
    knots: Knots,
    private readonly rule: FluxRule,
  ) {
    const { geometry, law } = sampler;
    this.laws = new FaceLaws(sampler, faces, knots, rule);
    if (isLimited(rule.flux)) this.extrapolations = extrapolations(geometry, faces);
    const isInviscid = law.diffusivity.varies === 'nowhere' && law.diffusivity.value(sampler.at) === 0;
    if (!isInviscid) this.skew = skewCorrections(geometry, faces);
    this.limit = this.limitOf(this.laws);
  }

  /** Makes the range hold a solution's extremes. `vet` may throw to refuse the limit that follows, and all stays as it was. */
  hold(min: number, max: number, vet?: (limit: CellLimit) => void): void {
    const { knots } = this.laws;
    const needed = knots.reaching(min, max, ROUNDING);
    if (needed === knots) return;
    const margin = MARGIN * (needed.max - needed.min);
    const below = needed.min < knots.min ? needed.min - margin : needed.min;
    const above = needed.max > knots.max ? needed.max + margin : needed.max;
    try {
      this.adopt(needed.reaching(below, above, ROUNDING), vet);
    } catch (error) {
      if (!isInputError(error) && !isSolveError(error)) throw error;
      this.adopt(needed, vet);
    }
  }

  /** Makes the range hold a neighbour's, to the nearest knot. */
  share(min: number, max: number, vet?: (limit: CellLimit) => void): void {
    const needed = this.laws.knots.reaching(min, max, 0.5);
    if (needed !== this.laws.knots) this.adopt(needed, vet);
  }

  private adopt(knots: Knots, vet?: (limit: CellLimit) => void): void {
    const laws = atTrialState(() => new FaceLaws(this.sampler, this.faces, knots, this.rule));
    const limit = atTrialState(() => this.limitOf(laws));
    vet?.(limit);
    [this.laws, this.limit] = [laws, limit];
  }

  private limitOf(laws: FaceLaws): CellLimit {
    const { flux } = this.rule;
    const rates = exchangeRates(this.sampler, this.faces, laws, {
      extrapolation: this.extrapolations?.totals.map((total) => (flux === 'van-leer' ? 2 * total : total)),
      skew: this.skew?.totals.map((total) => 2 * total),
      ownWaves: flux === 'godunov',
    });
    const cell = rates.reduce((worst, rate, k) => (rate > rates[worst] ? k : worst), 0);
    return { step: 1 / rates[cell], cell, range: [laws.knots.min, laws.knots.max] };
  }
}
