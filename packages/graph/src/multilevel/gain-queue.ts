const REACH = 1024;
const NONE = -1;

/**
 * Vertices by gain, highest first, with constant-time updates. Among equals the latest comes first, which keeps a
 * search moving along one stretch of boundary. Gains too large for the buckets share the outermost ones.
 */
export class GainQueue {
  private readonly head = new Int32Array(2 * REACH + 1).fill(NONE);
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  /** Zero for a vertex that is not queued. */
  private readonly bucketOf: Int32Array;
  private highest = 0;
  private shift = 0;
  size = 0;

  constructor(capacity: number) {
    this.next = new Int32Array(capacity);
    this.previous = new Int32Array(capacity);
    this.bucketOf = new Int32Array(capacity);
  }

  /** Widens the buckets of an empty queue to suit gains of about this magnitude. */
  scaleTo(typicalGain: number): void {
    this.shift = Math.max(0, 25 - Math.clz32(Math.min(typicalGain, 2 ** 31)));
  }

  has(v: number): boolean {
    return this.bucketOf[v] !== 0;
  }

  /** Adds v, or changes its gain. */
  set(v: number, gain: number): void {
    this.remove(v);
    const bucket = this.bucketFor(gain);
    const after = this.head[bucket];
    this.next[v] = after;
    this.previous[v] = NONE;
    if (after !== NONE) this.previous[after] = v;
    this.head[bucket] = v;
    this.bucketOf[v] = bucket;
    if (this.size++ === 0 || bucket > this.highest) this.highest = bucket;
  }

  /** Does nothing if v is not queued. */
  remove(v: number): void {
    const bucket = this.bucketOf[v];
    if (bucket === 0) return;
    const before = this.previous[v];
    const after = this.next[v];
    if (after !== NONE) this.previous[after] = before;
    if (before !== NONE) this.next[before] = after;
    else this.head[bucket] = after;
    this.bucketOf[v] = 0;
    this.size--;
  }

  /** The best vertex, or −1 if there is none. */
  peek(): number {
    if (this.size === 0) return NONE;
    while (this.head[this.highest] === NONE) this.highest--;
    return this.head[this.highest];
  }

  /** Removes and returns the best vertex, or −1. */
  pop(): number {
    const v = this.peek();
    if (v !== NONE) this.remove(v);
    return v;
  }

  /** Whether some queued vertex is better than `gain`. */
  beats(gain: number): boolean {
    return this.peek() !== NONE && this.highest > this.bucketFor(gain);
  }

  clear(): void {
    const { head, next, bucketOf } = this;
    for (let bucket = this.highest; this.size > 0; bucket--) {
      for (let v = head[bucket]; v !== NONE; v = next[v], this.size--) bucketOf[v] = 0;
      head[bucket] = NONE;
    }
  }

  private bucketFor(gain: number): number {
    return REACH + Math.max(1 - REACH, Math.min(REACH, gain >> this.shift));
  }
}
