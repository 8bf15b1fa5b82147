import type { Coefficient, Point } from '@schwarzkit/core';
import type { Sampler } from './sampler.js';

/** A datum at the centres of some cells or sides. It is evaluated again only if it depends on the time or the state. */
export class Supply {
  readonly values: Float64Array;
  readonly varies: boolean;
  private readonly cells: Int32Array;
  /** x, the reference point and the normal of each place. */
  private readonly places: Float64Array;
  private readonly point: { -readonly [Key in keyof Point]: Point[Key] };
  private readonly sizes: Float64Array;

  /** Without `sides`, it is in every cell. Each value is multiplied by its entry of `factors`. */
  constructor(
    { at, masses, varying }: Sampler,
    private readonly coefficient: Coefficient,
    sides?: Int32Array,
    private readonly factors?: Float64Array,
  ) {
    const { time, state } = varying.get(coefficient) ?? {};
    const { length } = sides ?? masses;
    this.varies = Boolean(time || state);
    [this.values, this.sizes] = [new Float64Array(length), new Float64Array(length)];
    [this.cells, this.places] = [new Int32Array(length), new Float64Array(this.varies ? 9 * length : 0)];
    for (let k = 0; k < length; k++) {
      const { x, reference, normal, cell, h } = sides ? at.onSide(sides[k]) : at.inCell(k);
      [this.cells[k], this.sizes[k]] = [cell, h];
      if (this.varies) [x, reference, normal].forEach((vector, v) => this.places.set(vector, 9 * k + 3 * v));
      else this.values[k] = (factors?.[k] ?? 1) * coefficient.value(at);
    }
    const [x, reference, normal] = [0, 1, 2].map(() => new Float64Array(3));
    this.point = { x, reference, normal, state: new Float64Array(1), t: 0, cell: 0, h: 0 };
  }

  /** The values at a time, where the cells have the state `u`. */
  at(time: number, u: Float64Array): Float64Array {
    const { values, cells, places, point, coefficient, factors } = this;
    if (!this.varies) return values;
    point.t = time;
    for (let k = 0; k < values.length; k++) {
      for (let axis = 0; axis < 3; axis++) {
        point.x[axis] = places[9 * k + axis];
        point.reference[axis] = places[9 * k + 3 + axis];
        point.normal[axis] = places[9 * k + 6 + axis];
      }
      point.cell = cells[k];
      point.h = this.sizes[k];
      point.state[0] = u[cells[k]];
      values[k] = (factors ? factors[k] : 1) * coefficient.value(point);
    }
    return values;
  }
}
