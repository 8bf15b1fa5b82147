import type { Choice, StopReason } from '@schwarzkit/core';
import { checkLimits, demand, isSetback, NOISE_MARGIN } from '../stopping.js';
import { along, jittered, minus, WeightedSpace } from '../vectors.js';
import type { FixedPointMap, FixedPointOptions } from './contract.js';
import { imageOf, type Point, pointAt, realForm, relativeResidual, spaceOf } from './points.js';
import { Trend } from './trend.js';

export type Outcome = Extract<
  StopReason,
  'tolerance' | 'max-iterations' | 'stagnation' | 'round-off' | 'divergence' | 'singular' | 'not-finite'
>;

/** How often a step is cut to a quarter when a nonlinear map cannot be applied at its end. */
const RETREATS = 8;

/** Below this relative residual, noise may be what stops progress. */
const NEAR = 1e-4;

/** One solve: it applies the map, counts, keeps the best point and decides when to stop. A method picks the points. */
export class Run {
  readonly map: FixedPointMap;
  readonly space: WeightedSpace;
  readonly tolerance: number;
  /** The relative residual after each application of the map. */
  readonly history: number[] = [];
  readonly choices: Choice[] = [];
  /** The last point visited, and the one with the least residual. */
  latest: Point;
  best: Point;
  outcome?: Outcome;
  /** The visits that may pass without progress. News takes a sweep to cross each block. */
  patience: number;
  /** The applications of the map that are left. */
  budget: number;

  private readonly first: Point;
  private readonly trend = new Trend();
  private readonly onIteration: FixedPointOptions['onIteration'];
  private noise?: { readonly level: number; readonly size: number };
  private lastApplied?: Point;

  constructor(map: FixedPointMap, start: Float64Array, options: FixedPointOptions) {
    const { tolerance = 1e-8, maxIterations = 500, onFailure = 'throw' } = options;
    checkLimits(tolerance, maxIterations);
    demand(onFailure === 'throw' || onFailure === 'return', 'onFailure', '"throw" or "return"', onFailure);
    const space = spaceOf(map, start, 'start');
    this.map = map.complex && !map.affine ? realForm(map, space) : map;
    this.space = new WeightedSpace(space.weights, this.map.complex ?? false);
    this.tolerance = tolerance;
    this.budget = maxIterations;
    this.patience = 30 + 2 * (map.blocks?.reads.length ?? 0);
    this.onIteration = options.onIteration;
    this.first = this.best = this.latest = this.lastApplied = pointAt(map, space, Float64Array.from(start));
    this.history.push(relativeResidual(this.first));
    this.judge(this.first);
  }

  get active(): boolean {
    return this.outcome === undefined;
  }

  /**
   * The residual to aim for at an iterate of this size. An iterate that has grown far beyond the first data shows that
   * I − T is nearly singular, so that the residual understates the error. The aim is then lower than the tolerance.
   */
  target(size: number): number {
    return Math.min(this.tolerance * size, Math.sqrt(this.tolerance) * this.first.size);
  }

  /** Applies the map at a candidate for the solution, which the run now owns, and judges it. */
  visit(x: Float64Array): Point {
    const from = this.latest.x;
    for (let retreats = this.map.affine ? 0 : RETREATS; ; retreats--) {
      const last = retreats === 0 || this.budget <= 1;
      try {
        const point = this.evaluate(x);
        if (last || point.defect < Infinity) return this.judge(point);
      } catch (error) {
        if (last || !isSetback(error)) throw error;
        this.count(Infinity);
      }
      x = along(from, 0.25, minus(x, from));
    }
  }

  /** S(x), at a point that is only asked about. `estimate` turns it into the residual for the history. */
  sample(x: Float64Array, estimate?: (image: Float64Array) => number): Float64Array {
    this.lastApplied = undefined;
    const image = imageOf(this.map, x);
    this.count(estimate ? estimate(image) : relativeResidual(this.best));
    return image;
  }

  /** Ends the run if the best residual is lost in the map's own noise, which it costs an application to measure. */
  checkNoise(): void {
    const { x, image, defect, size } = this.best;
    if (!this.noise || size > 2 * this.noise.size || size < this.noise.size / 2) {
      if (this.budget <= 0) return;
      const level = this.space.norm(minus(this.sample(jittered(x)), image));
      this.noise = { level: Math.max(level, Number.EPSILON * size), size };
    }
    if (defect <= NOISE_MARGIN * this.noise.level) this.outcome = 'round-off';
    else if (this.budget <= 0) this.outcome ??= 'max-iterations';
  }

  /** Ends a run that makes no progress, for this reason unless round-off is to blame. */
  giveUp(reason: Outcome): void {
    this.outcome = reason;
    // Huge iterates leave noise in a map that starts from its last answer. That is the effect, and not the cause.
    if (reason !== 'divergence' || relativeResidual(this.best) < NEAR) this.checkNoise();
  }

  /** Leaves the map applied at the best point, and says how the run ended. */
  finish(): Outcome {
    const outcome = this.outcome ?? 'stagnation';
    if (this.lastApplied !== this.best) this.best = this.evaluate(this.best.x);
    const small = ({ defect, size }: Point): boolean => defect <= this.tolerance * size;
    // A map without a fixed point lets the iterate drift until any residual is small beside it.
    const fallen = this.best.defect <= Math.max(0.01, Math.sqrt(this.tolerance)) * this.first.size;
    if (small(this.best) && fallen) return 'tolerance';
    return small(this.best) || (small(this.latest) && !fallen) ? 'singular' : outcome;
  }

  private evaluate(x: Float64Array): Point {
    this.lastApplied = undefined;
    const point = pointAt(this.map, this.space, x);
    this.lastApplied = point;
    this.count(relativeResidual(point));
    return point;
  }

  private count(residual: number): void {
    this.budget--;
    this.history.push(residual);
    this.onIteration?.(this.history.length - 1, residual);
  }

  private judge(point: Point): Point {
    this.latest = point;
    if (point.defect <= this.target(point.size)) {
      this.outcome = 'tolerance';
      return (this.best = point);
    }
    if (point.defect < this.best.defect) this.best = point;
    this.trend.add(point.defect);
    const verdict = this.trend.verdict(this.patience);
    if (point.defect === Infinity) this.outcome = 'not-finite';
    else if (verdict) this.giveUp(verdict);
    else if (this.budget <= 0) this.outcome = 'max-iterations';
    else if (this.trend.idle >= 4 && relativeResidual(this.best) < NEAR) this.checkNoise();
    return point;
  }
}
