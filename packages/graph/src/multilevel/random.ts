/** A seeded xorshift generator (Marsaglia, 2003), so that results are the same on every rank and machine. */
export class Random {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed ^ (seed / 2 ** 32) ^ 0x5bd1e995, 0x9e3779b1) || 1;
  }

  /** An integer from 0 to bound − 1. */
  below(bound: number): number {
    let x = this.state;
    x ^= x << 13;
    x ^= x >>> 17;
    this.state = x ^= x << 5;
    return ((x >>> 0) * 2 ** -32 * bound) | 0;
  }

  /** Shuffles the first `count` items within runs of `run`; short runs keep memory access local. */
  shuffle(items: Int32Array, count: number, run: number): void {
    for (let begin = 0; begin < count; begin += run) {
      for (let k = Math.min(begin + run, count) - 1; k > begin; k--) {
        const other = begin + this.below(k - begin + 1);
        const item = items[k];
        items[k] = items[other];
        items[other] = item;
      }
    }
  }
}
