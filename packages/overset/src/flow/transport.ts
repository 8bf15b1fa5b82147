import { InputError, type Communicator } from '@schwarzkit/core';
import { singleRank } from '@schwarzkit/parallel';
import { demandLength, demandPositive, showPoint } from '../arguments.js';
import { checked, refuseGap, type Overset, type SurfaceVector } from '../sets/overset.js';
import { blowUp, demandStep, safe } from './limits.js';
import { alongPaths, longestPathStep } from './paths.js';

/** A given wind, and what it carries in. */
export interface OversetTransportOptions {
  /** Writes the Cartesian wind at a point and a time. Its vertical part is ignored. */
  readonly velocity: (x: Float64Array, t: number, out: Float64Array) => void;
  /** The value at a departure point outside the grids, where they have a boundary. Default: 0. */
  readonly inflow?: (x: Float64Array, t: number) => number;
  /** Clips each value to its cell's range, so that no new extremum appears. Peaks then wear down faster. Default: false. */
  readonly limited?: boolean;
  /** Default: one rank. */
  readonly communicator?: Communicator;
}

/**
 * Semi-Lagrangian transport, ∂u/∂t + w · grad u = 0: each node takes the old value at the start of its path, by cubic
 * interpolation in whichever grid that point is at home. The Courant number is free, and mass is not conserved exactly.
 */
export class OversetTransport {
  constructor(
    readonly set: Overset,
    private readonly options: OversetTransportOptions,
  ) {}

  /** Throws an InputError, with the largest safe step, if the paths of a step from `time` would cross. */
  checkStep(time: number, step: number): void {
    demandStep(step, this.longestStep(time, step), 'the paths would cross');
  }

  /** Collective: the field one step after `time`. Paths that cross are a SolveError. */
  advance(field: Float64Array, time: number, step: number): Float64Array {
    const { set } = this;
    const { inflow, limited, communicator = singleRank() } = this.options;
    demandLength(field, set.size, 'field');
    demandPositive(step, 'step');
    const limit = this.longestStep(time, step);
    if (step > limit) blowUp(time + step, 'its paths cross', `The largest safe step is then ${safe(limit)}.`);
    const outside = set.geometry.closed ? refuseGap : checked((x) => inflow?.(x, time) ?? 0, 'inflow');
    return alongPaths(set, { wind: this.windAt(time + step / 2), step, communicator }, 1, (departure, _, out) => {
      const stencil = set.stencilAt(departure);
      out[0] = !stencil ? outside(departure) : limited ? stencil.limited(field) : stencil.value(field);
    });
  }

  private longestStep(time: number, step: number): number {
    return longestPathStep(this.set, this.set.sampleVector(this.windAt(time + step / 2)));
  }

  private windAt(time: number): SurfaceVector {
    const { velocity } = this.options;
    return (x, out) => {
      velocity(x, time, out);
      if (Number.isFinite(out[0] + out[1] + out[2])) return;
      const message = `The wind is not finite at ${showPoint(x)} and t = ${time}.`;
      throw new InputError('coefficient-range', { key: 'velocity', message });
    };
  }
}
