import { InputError, type SparseMatrix, type Workspace } from '@schwarzkit/core';
import { requireLength } from '../sparse/check.js';
import { borrowHeap, type Heap } from './heap.js';

/** Throws if a kernel would overwrite its own input. */
export function requireApart(input: Float64Array, output: Float64Array): void {
  const overlap =
    input.byteOffset < output.byteOffset + output.byteLength && output.byteOffset < input.byteOffset + input.byteLength;
  if (!overlap || input.buffer !== output.buffer) return;
  throw new InputError('aliased-vectors', { message: 'The input and output overlap.', hint: 'Pass two vectors.' });
}

/** What one object has taken from a heap, borrowed or its own, so that it can give all of it back. */
export class Lease {
  readonly heap: Heap;
  private readonly owned: boolean;
  private readonly arrays: ArrayBufferView[] = [];
  private readonly stages: (Float64Array | undefined)[] = [];
  private ended = false;

  constructor(workspace: Workspace | undefined) {
    ({ heap: this.heap, owned: this.owned } = borrowHeap(workspace));
  }

  /** Runs work whose arrays are needed no longer than it takes. */
  static during<T>(heap: Heap, work: (lease: Lease) => T): T {
    const lease = new Lease(heap);
    try {
      return work(lease);
    } finally {
      lease.end();
    }
  }

  vector(length: number): Float64Array {
    return this.track(this.heap.vector(length));
  }

  integers(length: number): Int32Array {
    return this.track(this.heap.integers(length));
  }

  /** The array itself if it is in the heap, and otherwise a copy that is. */
  adopt(array: Float64Array): Float64Array {
    if (this.heap.holds(array)) return array;
    const copy = this.vector(array.length);
    copy.set(array);
    return copy;
  }

  adoptIntegers(array: Int32Array): Int32Array {
    if (array.BYTES_PER_ELEMENT === 4 && this.heap.holds(array)) return array;
    const copy = this.integers(array.length);
    copy.set(array);
    return copy;
  }

  adoptMatrix({ rows, columns, start, index, values, complex }: SparseMatrix): SparseMatrix {
    const pattern = { start: this.adoptIntegers(start), index: this.adoptIntegers(index) };
    return { rows, columns, ...pattern, values: this.adopt(values), complex };
  }

  /** The address of a list of whole numbers, in which an array stands for its own address. */
  record(...fields: (ArrayBufferView | number)[]): number {
    const record = this.integers(fields.length);
    fields.forEach((field, k) => (record[k] = typeof field === 'number' ? field : field.byteOffset));
    return record.byteOffset;
  }

  /** A matrix as a kernel takes it: starts, columns, values, shape, room, and the record of a border to add to it. */
  describe(matrix: SparseMatrix, border?: SparseMatrix): number {
    const { rows, columns, start, index, values } = this.adoptMatrix(matrix);
    return this.record(start, index, values, rows, columns, index.length, border ? this.describe(border) : 0);
  }

  /** Where a kernel can write `vector`: in place, or in staging buffer `slot`, from which `deliver` copies it. */
  output(vector: Float64Array, length: number, slot: number, key: string): Float64Array {
    this.requireLive();
    requireLength(vector, length, key);
    return this.heap.holds(vector) ? vector : (this.stages[slot] ??= this.vector(length));
  }

  /** Where a kernel can read `vector`. */
  input(vector: Float64Array, length: number, slot: number, key: string): Float64Array {
    const staged = this.output(vector, length, slot, key);
    if (staged !== vector) staged.set(vector);
    return staged;
  }

  deliver(staged: Float64Array, vector: Float64Array): void {
    if (staged !== vector) vector.set(staged);
  }

  requireLive(): void {
    if (!this.ended) return;
    throw new InputError('disposed', { message: 'This object was used after dispose().', hint: 'Build a new one.' });
  }

  /** Runs set-up, and ends the lease if that fails. */
  guard<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      this.end();
      throw error;
    }
  }

  end(): void {
    if (this.ended) return;
    this.ended = true;
    if (this.owned) this.heap.dispose();
    else for (const array of this.arrays) this.heap.release(array);
  }

  private track<T extends ArrayBufferView>(array: T): T {
    this.arrays.push(array);
    return array;
  }
}
