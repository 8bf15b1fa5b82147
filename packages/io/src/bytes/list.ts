/** A typed array that grows as it is filled, so that memory follows what a file holds and not what it claims. */
export class List<Items extends Int32Array | Float64Array> {
  length = 0;
  private items: Items;

  constructor(private readonly Kind: new (length: number) => Items) {
    this.items = new Kind(8);
  }

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new this.Kind(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }

  /** The items so far, without a copy. */
  view(): Items {
    return this.items.subarray(0, this.length) as Items;
  }
}
