/** A typed array that grows as it is filled, so that memory follows what a file holds and not what it claims. */
export class List<Items extends Int32Array | Float64Array> {
  length = 0;
  private items: Items;

  constructor(private readonly Kind: new (length: number) => Items) {
    this.items = new Kind(8);
  }

  push(value: number): void {
    if (this.length === this.items.length) this.reserve(1);
    this.items[this.length++] = value;
  }

  /** Makes room for `count` more items. */
  reserve(count: number): void {
    if (this.length + count <= this.items.length) return;
    const larger = new this.Kind(Math.max(this.length + count, 2 * this.length));
    larger.set(this.view());
    this.items = larger;
  }

  /** The items so far, without a copy. */
  view(): Items {
    return this.items.subarray(0, this.length) as Items;
  }
}
