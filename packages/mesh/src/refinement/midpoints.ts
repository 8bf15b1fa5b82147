import { doubled } from '../structure/elements.js';

const WIDTH = 4;

/** The nodes at the middles of edges and quadrilaterals, in a hash table on their sorted corners. */
export class Midpoints {
  /** Entries count from 0, in order of arrival. */
  size = 0;
  private nodes = new Int32Array(64);
  private corners = new Int32Array(WIDTH * 64);
  /** An entry plus one, or 0. Open addressing, at most half full. */
  private slots = new Int32Array(2 * 64);

  /** The node amid the `span` of these points. If there is none yet, `fresh` becomes it. */
  nodeAmid(points: Int32Array, span: readonly number[], fresh: number): number {
    if (this.size === this.nodes.length) this.grow();
    const { corners, size } = this;
    const first = WIDTH * size;
    for (let k = 0; k < WIDTH; k++) corners[first + k] = -1;
    for (let k = 0; k < span.length; k++) {
      let to = first + k;
      for (; to > first && corners[to - 1] > points[span[k]]; to--) corners[to] = corners[to - 1];
      corners[to] = points[span[k]];
    }
    const slot = this.slotFor(size);
    if (this.slots[slot] > 0) return this.nodes[this.slots[slot] - 1];
    this.slots[slot] = ++this.size;
    return (this.nodes[size] = fresh);
  }

  nodeOf(entry: number): number {
    return this.nodes[entry];
  }

  cornersOf(entry: number): Int32Array {
    return this.corners.subarray(WIDTH * entry, WIDTH * entry + (this.corners[WIDTH * entry + 2] < 0 ? 2 : WIDTH));
  }

  /** The slot that holds the same corners as this entry, or the free one where they belong. */
  private slotFor(entry: number): number {
    const { corners, slots } = this;
    const first = WIDTH * entry;
    let hash = 0;
    for (let k = 0; k < WIDTH; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ corners[first + k], 0x9e3779b1);
    for (let slot = hash >>> (Math.clz32(slots.length) + 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const other = WIDTH * (slots[slot] - 1);
      let k = 0;
      while (k < WIDTH && corners[other + k] === corners[first + k]) k++;
      if (k === WIDTH) return slot;
    }
  }

  private grow(): void {
    this.nodes = doubled(this.nodes);
    this.corners = doubled(this.corners);
    this.slots = new Int32Array(2 * this.nodes.length);
    for (let entry = 0; entry < this.size; entry++) this.slots[this.slotFor(entry)] = entry + 1;
  }
}
