/** The least fall that counts as progress. */
const PROGRESS = 0.99;

/** Residuals are compared by their peaks over this many steps, since sweeps in parallel gain only every other time. */
const SPAN = 6;

/** Watches the norms of successive residuals. */
export class Trend {
  private readonly norms: number[] = [];
  private record = Infinity;
  /** The steps since the last progress. */
  idle = 0;

  add(norm: number): void {
    this.norms.push(norm);
    if (norm < PROGRESS * this.record) [this.record, this.idle] = [norm, 0];
    else this.idle++;
  }

  /** The reason to give up, if there is one, when `patience` steps may pass without progress. */
  verdict(patience: number): 'divergence' | 'stagnation' | undefined {
    // One wild step is no divergence: an accelerator learns from it.
    if (this.idle > 2 && Math.min(...this.norms.slice(-3)) > 1e12 * this.record) return 'divergence';
    if (this.idle < patience) return undefined;
    const recent = Math.max(...this.norms.slice(-SPAN));
    const before = Math.max(...this.norms.slice(-2 * SPAN, -SPAN));
    // A non-normal map may raise the residual for a long time before it brings it down.
    if (recent < 0.9 * before) return undefined;
    if (PROGRESS * recent <= before) return 'stagnation';
    if (this.idle < 2 * patience) return undefined;
    return recent > 2 * this.record ? 'divergence' : 'stagnation';
  }
}
