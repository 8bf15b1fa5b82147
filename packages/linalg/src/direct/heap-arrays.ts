import type { Heap } from '../memory/heap.js';

/** A heap array with its address at hand, that can be lengthened when delayed pivots outgrow the estimate. */
export class Growing<T extends Float64Array | Int32Array> {
  array: T;
  address: number;
  private length: number;

  constructor(
    private readonly heap: Heap,
    private readonly allocate: (length: number) => T,
    length: number,
  ) {
    this.array = allocate(length);
    this.address = this.array.byteOffset;
    this.length = length;
  }

  /** Makes room for `length` numbers, and keeps the first `used`. */
  reserve(length: number, used: number): void {
    if (length > this.length) this.move(Math.max(length, Math.ceil(1.3 * this.length)), used);
  }

  /** Gives back a tail that is worth a copy. */
  trim(used: number): void {
    if (used < 0.9 * this.length) this.move(used, used);
  }

  private move(length: number, used: number): void {
    const moved = this.allocate(length);
    moved.set(this.array.subarray(0, used));
    this.heap.release(this.array);
    this.array = moved;
    this.address = moved.byteOffset;
    this.length = length;
  }
}

/** Arrays of one heap that are released together. */
export class ArrayGroup {
  private readonly members: { readonly array: ArrayBufferView }[] = [];

  constructor(readonly heap: Heap) {}

  numbers(length: number): Growing<Float64Array> {
    return this.add(new Growing(this.heap, (count) => this.heap.vector(count), length));
  }

  integers(length: number): Growing<Int32Array> {
    return this.add(new Growing(this.heap, (count) => this.heap.integers(count), length));
  }

  /** The address of a copy. */
  copyOfNumbers(values: Float64Array): number {
    const { array, address } = this.numbers(values.length);
    array.set(values);
    return address;
  }

  /** The address of a copy. */
  copyOfIntegers(values: ArrayLike<number>): number {
    const { array, address } = this.integers(values.length);
    array.set(values);
    return address;
  }

  /** Hands over the arrays as they now are. The group is then empty. */
  take(): ArrayBufferView[] {
    return this.members.splice(0).map(({ array }) => array);
  }

  release(): void {
    for (const array of this.take()) this.heap.release(array);
  }

  private add<T extends { readonly array: ArrayBufferView }>(member: T): T {
    this.members.push(member);
    return member;
  }
}

/** One work vector for all the factors of a heap, so that it stays in cache and costs none of them memory. */
export class SharedScratch {
  private static readonly byHeap = new WeakMap<Heap, SharedScratch>();
  readonly space: Growing<Float64Array>;
  private users = 0;

  private constructor(private readonly heap: Heap) {
    this.space = new Growing(heap, (count) => heap.vector(count), 0);
  }

  static join(heap: Heap, length: number): SharedScratch {
    const scratch = SharedScratch.byHeap.get(heap) ?? new SharedScratch(heap);
    SharedScratch.byHeap.set(heap, scratch);
    scratch.space.reserve(length, 0);
    scratch.users++;
    return scratch;
  }

  leave(): void {
    if (--this.users > 0) return;
    SharedScratch.byHeap.delete(this.heap);
    this.heap.release(this.space.array);
  }
}
