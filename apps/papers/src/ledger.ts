import { type Axes, type Expected, type Figure, figureOf, type PlottedPoint } from './figures.js';

/** Where an expected value comes from: the paper, mathematics, or an independent implementation. */
export type Origin = 'published' | 'exact' | 'independent';

export interface Check {
  readonly what: string;
  readonly expected: number;
  readonly origin: Origin;
  readonly computed: number;
  /** How `computed` must stand to `expected`: within `tolerance` of it, or on one side of it. */
  readonly relation: '=' | '<=' | '>=' | '<' | '>';
  /** Absolute. Zero for a bound. */
  readonly tolerance: number;
  readonly pass: boolean;
}

/** A published figure that cannot be reproduced from what its paper states. */
export interface Difference {
  readonly what: string;
  readonly published: number | string;
  /** Null where nothing comparable can be computed. */
  readonly computed: number | string | null;
  readonly reason: string;
}

/** The larger of the two counts. With neither, the value must be met exactly. */
export interface Allowance {
  readonly absolute?: number;
  readonly relative?: number;
}

const BOUNDS = {
  '<=': (a: number, b: number) => a <= b,
  '>=': (a: number, b: number) => a >= b,
  '<': (a: number, b: number) => a < b,
  '>': (a: number, b: number) => a > b,
};

/** Takes down what a reproduction finds. NaN passes no check. */
export class Ledger {
  readonly checks: Check[] = [];
  readonly differences: Difference[] = [];
  private readonly plotted = new Map<Axes, PlottedPoint[]>();

  get figures(): Figure[] {
    return [...this.plotted].map(([axes, points]) => figureOf(axes, points));
  }

  near(what: string, computed: number, expected: number, origin: Origin, allowance: Allowance = {}): void {
    const tolerance = Math.max(allowance.absolute ?? 0, (allowance.relative ?? 0) * Math.abs(expected));
    const pass = Math.abs(computed - expected) <= tolerance;
    this.checks.push({ what, expected, origin, computed, relation: '=', tolerance, pass });
  }

  bound(what: string, computed: number, relation: keyof typeof BOUNDS, expected: number, origin: Origin): void {
    const pass = BOUNDS[relation](computed, expected);
    this.checks.push({ what, expected, origin, computed, relation, tolerance: 0, pass });
  }

  /** Adds a point to a curve of a figure. It checks nothing. */
  plot(axes: Axes, curve: string, x: number, computed: number, expected: Expected = {}): void {
    this.plotted.set(axes, [...(this.plotted.get(axes) ?? []), { curve, x, computed, expected }]);
  }

  differs(difference: Difference): void {
    this.differences.push(difference);
  }
}
