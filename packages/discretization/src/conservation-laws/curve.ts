import type { Knots } from './knots.js';

/** Beside a table's largest number, a difference this small is rounding. */
const NOISE = 1e-11;

/** The knots at which a table turns. */
function turningPoints(table: Float64Array, knots: Knots): Float64Array {
  const noise = NOISE * table.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const found: number[] = [];
  for (let j = 1, extreme = 0, trend = 0; j <= knots.count; j++) {
    const change = table[j] - table[extreme];
    if (change * trend > 0) extreme = j;
    else if (Math.abs(change) > noise) {
      if (trend !== 0) found.push(knots.at(extreme));
      [extreme, trend] = [j, Math.sign(change)];
    }
  }
  return Float64Array.from(found);
}

/**
 * A function of u that is linear between knots and constant beyond them. Riemann problems for such a flux are solved
 * exactly (Dafermos, 1972), so the table costs a scheme none of its bounds.
 */
export class Curve {
  /** The steepest slopes upward and downward; neither is negative. */
  readonly rise: number;
  readonly fall: number;
  /** 1 if it never falls, −1 if it never rises, and otherwise 0. */
  readonly direction: number;
  /** Its largest value less its least, over the width of the table. */
  readonly meanSlope: number;
  /** The states at which it turns, and those at which its slope does. */
  readonly turns: Float64Array;
  readonly bends: Float64Array;
  private readonly values: Float64Array;
  private readonly slopes: Float64Array;
  // Fields that start as numbers are read without a check of their type.
  private readonly min: number = 0;
  private readonly density: number = 0;
  private readonly count: number = 0;

  /** `valueAt` is asked for each knot in turn. */
  constructor(knots: Knots, valueAt: (knot: number) => number) {
    const { count, spacing } = knots;
    [this.min, this.density, this.count] = [knots.min, 1 / spacing, count];
    // A last entry more spares the end a test.
    const [values, slopes] = [new Float64Array(count + 2), new Float64Array(count + 2)];
    let [rise, fall, least, most] = [0, 0, Infinity, -Infinity];
    for (let j = 0; j <= count; j++) {
      values[j] = valueAt(j);
      least = Math.min(least, values[j]);
      most = Math.max(most, values[j]);
    }
    for (let j = 0; j < count; j++) {
      const slope = (values[j + 1] - values[j]) / spacing;
      rise = Math.max(rise, slope);
      fall = Math.max(fall, -slope);
      slopes[j] = j === 0 ? slope : (slopes[j] + slope) / 2;
      slopes[j + 1] = slope;
    }
    [this.values, this.slopes, this.rise, this.fall] = [values, slopes, rise, fall];
    this.meanSlope = (most - least) / (count * spacing);
    this.turns = turningPoints(values, knots);
    this.bends = turningPoints(slopes, knots);
    this.direction = this.turns.length > 0 ? 0 : values[count] >= values[0] ? 1 : -1;
  }

  value(u: number): number {
    return this.read(this.values, u);
  }

  /** The slope, smoothed over an interval so that it is continuous. */
  slope(u: number): number {
    return this.read(this.slopes, u);
  }

  private read(table: Float64Array, u: number): number {
    const place = (u - this.min) * this.density;
    const s = place > 0 ? (place < this.count ? place : this.count) : 0;
    const j = s | 0;
    return table[j] + (s - j) * (table[j + 1] - table[j]);
  }
}
