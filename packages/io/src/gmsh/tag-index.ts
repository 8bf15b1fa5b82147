/** Scrambles the bits of an integer, so that regular tags spread over a hash table. */
export function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x7feb352d);
  const twice = Math.imul(once ^ (once >>> 15), 0x846ca68b);
  return twice ^ (twice >>> 16);
}

/** An empty open-addressed table for `count` items: a power of two long, and at most half full. */
export function emptySlots(count: number): Int32Array {
  return new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 2))).fill(-1);
}

/** Finds the position of a tag in a list. Memory follows the number of tags, however large or scattered they are. */
export class TagIndex {
  private readonly slots: Int32Array;
  /** Whether every tag is small enough to be its own slot, as in nearly all files. */
  private readonly direct: boolean;

  constructor(private readonly tags: Float64Array) {
    const slots = (this.slots = emptySlots(tags.length));
    this.direct = tags.every((tag) => tag >= 0 && tag < slots.length);
    for (let k = 0; k < tags.length; k++) {
      const slot = this.slotOf(tags[k]);
      if (slots[slot] < 0) slots[slot] = k;
    }
  }

  /** The first position of `tag`, or −1. */
  find(tag: number): number {
    if (this.direct) return tag >= 0 && tag < this.slots.length ? this.slots[tag] : -1;
    return this.slots[this.slotOf(tag)];
  }

  private slotOf(tag: number): number {
    if (this.direct) return tag;
    const { slots, tags } = this;
    const mask = slots.length - 1;
    let slot = mix(tag ^ mix(tag / 2 ** 32)) & mask;
    while (slots[slot] >= 0 && tags[slots[slot]] !== tag) slot = (slot + 1) & mask;
    return slot;
  }
}
