/** A table that has grown to this many times its first length is thinned. */
const LONGEST = 4;

/**
 * The states at which a law is tabulated: equally spaced over the span of the data, and as far beyond it as the solution
 * has gone. Growing keeps the knots, so domains that share a span share one function, whatever each has met.
 */
export class Knots {
  readonly min: number;
  readonly max: number;
  /** The number of intervals. */
  readonly count: number;
  readonly spacing: number;
  private readonly stride: number;
  /** The ends, counted in the span's intervals from its start. */
  private readonly first: number;
  private readonly last: number;

  constructor(
    private readonly span: readonly [min: number, max: number],
    private readonly resolution: number,
    first = 0,
    last = resolution,
  ) {
    // The length is taken after rounding, so that knots that are made again from their own ends are the same.
    let stride = 1;
    while (Math.ceil(last / stride) - Math.floor(first / stride) > LONGEST * resolution) stride *= 2;
    this.stride = stride;
    this.first = this.stride * Math.floor(first / this.stride);
    this.last = this.stride * Math.ceil(last / this.stride);
    this.count = Math.round((this.last - this.first) / this.stride);
    this.spacing = (this.stride * (span[1] - span[0])) / resolution;
    [this.min, this.max] = [this.at(0), this.at(this.count)];
  }

  /** Knot j. The span's own ends are exact, since a law may be undefined beyond them. */
  at(j: number): number {
    const share = (this.first + j * this.stride) / this.resolution;
    return share === 1 ? this.span[1] : this.span[0] + share * (this.span[1] - this.span[0]);
  }

  clamp(u: number): number {
    return u < this.min ? this.min : u > this.max ? this.max : u;
  }

  /** Knots that also reach these two states, short of `slack` of the span's intervals. Itself if it does already. */
  reaching(min: number, max: number, slack: number): Knots {
    const { span, resolution, first, last } = this;
    const density = resolution / (span[1] - span[0]);
    const below = Math.floor((min - span[0]) * density + slack);
    const above = Math.ceil((max - span[0]) * density - slack);
    if (below >= first && above <= last) return this;
    return new Knots(span, resolution, Math.min(first, below), Math.max(last, above));
  }
}

/** Widens [min, max] to hold some values. A NaN spoils it. */
export function stretch(range: Float64Array, values: ArrayLike<number>): void {
  let min = range[0];
  let max = range[1];
  for (let k = 0; k < values.length; k++) {
    const value = values[k];
    if (value >= min && value <= max) continue;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  range[0] = min;
  range[1] = max;
}
