import { InputError } from '@schwarzkit/core';
import { Curve } from './curve.js';
import type { Knots } from './knots.js';

/** The shares of the range at which functions are compared. They have no symmetry that a law could share. */
const PROBES = [0.003, 0.047, 0.121, 0.206, 0.293, 0.389, 0.478, 0.571, 0.673, 0.764, 0.859, 0.941, 0.998];
/** Functions that differ by this share of their size are the same. */
export const ALIKE = 1e-12;
/** The first so many curves are tried one by one, and later ones are found by a key. */
const FEW = 32;
/** The most intervals in all tables of one kind. */
const BUDGET = 2 ** 25;

/** A function of u, as a multiple of a curve. */
export interface Fit {
  readonly curve: Curve;
  readonly scale: number;
}

interface Entry {
  readonly curve: Curve;
  readonly probes: Float64Array;
  /** Where its probes are largest, and one. */
  readonly peak: number;
}

/** Tables of functions of u, one for all that are multiples of each other. So v(x) g(u) takes one table on any mesh. */
export class Library {
  /** The states at which `fit` wants a function's values. */
  readonly states: Float64Array;
  private readonly zero: Fit;
  private readonly first: Entry[] = [];
  private readonly later = new Map<string, Entry>();
  private size = 0;

  /** With `integrate`, a curve is the function's primitive. The function is then never asked for an end of the range. */
  constructor(
    private readonly knots: Knots,
    private readonly key: string,
    private readonly integrate = false,
  ) {
    this.states = Float64Array.from(PROBES, (share) => knots.min + share * (knots.max - knots.min));
    this.zero = { curve: new Curve(knots, () => 0), scale: 0 };
  }

  /** `probes` are the values of `f` at `states`, and `noise` is how far they may be off. */
  fit(probes: Float64Array, noise: number, f: (u: number) => number): Fit {
    let peak = 0;
    for (let k = 1; k < probes.length; k++) if (Math.abs(probes[k]) > Math.abs(probes[peak])) peak = k;
    if (Math.abs(probes[peak]) <= noise) return this.zero;
    const suits = (entry: Entry): boolean =>
      probes.every((value, k) => Math.abs(value - probes[entry.peak] * entry.probes[k]) <= noise);
    let entry = this.first.find(suits);
    if (!entry) {
      const shape = probes.map((value) => value / probes[peak]);
      const key = shape.reduce((sum, value, k) => sum + value * PROBES[k], 0).toPrecision(10);
      entry = this.later.get(key);
      if (!entry || !suits(entry)) {
        entry = { curve: this.tabulate((u) => f(u) / probes[peak]), probes: shape, peak };
        if (this.first.length < FEW) this.first.push(entry);
        else this.later.set(key, entry);
      }
    }
    return { curve: entry.curve, scale: probes[entry.peak] };
  }

  private tabulate(f: (u: number) => number): Curve {
    const { knots, key } = this;
    if ((this.size += knots.count) > BUDGET) {
      throw new InputError('too-many-tables', {
        key,
        message: `It has more than ${Math.floor(BUDGET / knots.count)} shapes in u over the mesh, too many to tabulate.`,
        hint: "Lower the discretization's resolution, or write it as a function of position times one of u.",
      });
    }
    if (!this.integrate) return new Curve(knots, (j) => f(knots.at(j)));
    const offset = knots.spacing / Math.sqrt(12);
    let sum = 0;
    return new Curve(knots, (j) => {
      const middle = knots.at(j) - knots.spacing / 2;
      return j === 0 ? 0 : (sum += (knots.spacing / 2) * (f(middle - offset) + f(middle + offset)));
    });
  }
}
