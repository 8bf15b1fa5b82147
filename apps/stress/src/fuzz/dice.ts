import { createHash } from 'node:crypto';

/** The choices of one trial. They depend on its seed and its number alone, so any trial can be run again. */
export class Dice {
  private throws = 0;

  constructor(
    private readonly seed: number,
    private readonly trial: number,
  ) {}

  private next(): number {
    return createHash('sha1').update(`${this.seed} ${this.trial} ${this.throws++}`).digest().readUInt32LE() / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  /** One more often than not, and now and then several. */
  few(): number {
    return this.chance(0.6) ? 1 : 1 + this.few();
  }
}
