/** Whole numbers that are collected in an inner loop. An array of them would cost several times as much. */
export class List {
  length = 0;
  private numbers: Int32Array;

  constructor(expected: number) {
    this.numbers = new Int32Array(Math.max(expected, 16));
  }

  get values(): Int32Array {
    return this.numbers.subarray(0, this.length);
  }

  push(value: number): void {
    if (this.length === this.numbers.length) {
      const more = new Int32Array(2 * this.length);
      more.set(this.numbers);
      this.numbers = more;
    }
    this.numbers[this.length++] = value;
  }
}
