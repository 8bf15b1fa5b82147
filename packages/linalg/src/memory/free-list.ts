/** Hands out ranges of an address space that grows at its top. Freed neighbours merge; the best fit is reused. */
export class FreeList {
  /** The end of the last range in use. */
  top: number;
  private readonly sizes = new Map<number, number>();
  private readonly holeAt = new Map<number, number>();
  private readonly holeEndingAt = new Map<number, number>();

  constructor(bottom: number) {
    this.top = bottom;
  }

  /** The address that `take` would return. */
  find(bytes: number): number {
    let best = this.top;
    let least = Infinity;
    for (const [address, size] of this.holeAt) {
      if (size >= bytes && size < least) [best, least] = [address, size];
      if (least === bytes) break;
    }
    return best;
  }

  take(address: number, bytes: number): void {
    const hole = this.holeAt.get(address);
    if (hole === undefined) this.top += bytes;
    else {
      this.fill(address, hole);
      if (hole > bytes) this.open(address + bytes, hole - bytes);
    }
    this.sizes.set(address, bytes);
  }

  give(address: number): void {
    const bytes = this.sizes.get(address);
    if (bytes === undefined) throw new Error(`Address ${address} was not allocated, or was freed twice.`);
    this.sizes.delete(address);
    const start = this.holeEndingAt.get(address) ?? address;
    if (start < address) this.fill(start, address - start);
    const after = this.holeAt.get(address + bytes) ?? 0;
    if (after > 0) this.fill(address + bytes, after);
    const end = address + bytes + after;
    if (end === this.top) this.top = start;
    else this.open(start, end - start);
  }

  private open(address: number, bytes: number): void {
    this.holeAt.set(address, bytes);
    this.holeEndingAt.set(address + bytes, address);
  }

  private fill(address: number, bytes: number): void {
    this.holeAt.delete(address);
    this.holeEndingAt.delete(address + bytes);
  }
}
