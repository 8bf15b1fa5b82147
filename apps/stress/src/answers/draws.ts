/** The random choices of one trial. They depend on its seed and number alone, so every rank makes the same. */
export class Draws {
  private state: number;

  constructor(seed: number, trial: number) {
    this.state = Math.imul(seed, 0x85ebca6b) ^ Math.imul(trial + 1, 0xc2b2ae35);
  }

  /** Uniform, from a hash of a Weyl sequence. */
  between(low: number, high: number): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
    return low + (high - low) * ((bits >>> 0) / 2 ** 32);
  }

  /** Both ends included. */
  whole(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  /** Ten to a power that is uniform between these. */
  decades(low: number, high: number): number {
    return Number((10 ** this.between(low, high)).toPrecision(2));
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  oneOf<const T>(choices: readonly T[]): T {
    return choices[this.whole(0, choices.length - 1)];
  }

  /** Each of the settings, with that probability. */
  someOf<const T extends object>(probability: number, settings: T): Partial<T> {
    return Object.fromEntries(Object.entries(settings).filter(() => this.chance(probability))) as Partial<T>;
  }
}
