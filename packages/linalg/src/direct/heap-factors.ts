import { InputError, type Inverse, type Traits } from '@schwarzkit/core';
import type { Heap } from '../memory/heap.js';
import { requireLength } from '../sparse/check.js';
import { type ArrayGroup, SharedScratch } from './heap-arrays.js';

/** The adjoint of anything that can solve with Aᴴ too. It shares the factors, and so lives as long as they do. */
export function adjointOf(inverse: Inverse, apply: Inverse['apply']): Inverse {
  return {
    size: inverse.size,
    complex: inverse.complex,
    get traits() {
      return inverse.traits;
    },
    apply,
    adjoint: () => inverse,
  };
}

/** Triangular factors in a heap, whatever their layout: their lifetime, and the way of vectors to their kernel. */
export abstract class HeapFactors implements Inverse {
  abstract readonly traits: Traits;
  /** The numbers in a vector. */
  readonly length: number;
  /** A heap that was made for these factors alone, and ends with them. */
  ownHeap?: Heap;
  protected readonly heap: Heap;
  private readonly scratch: SharedScratch;
  private arrays: ArrayBufferView[] | undefined;

  /** Takes over the group's arrays. */
  constructor(
    group: ArrayGroup,
    readonly size: number,
    readonly complex: boolean,
  ) {
    this.length = complex ? 2 * size : size;
    this.heap = group.heap;
    this.scratch = SharedScratch.join(this.heap, 2 * this.length + 4);
    this.arrays = group.take();
  }

  apply(b: Float64Array, x: Float64Array): void {
    this.solve(b, x, false);
  }

  applyAdjoint(b: Float64Array, x: Float64Array): void {
    this.solve(b, x, !this.traits.symmetric);
  }

  adjoint(): Inverse {
    return this.traits.symmetric ? this : adjointOf(this, (b, x) => this.applyAdjoint(b, x));
  }

  dispose(): void {
    if (!this.arrays) return;
    for (const array of this.arrays) this.heap.release(array);
    this.scratch.leave();
    this.ownHeap?.dispose();
    this.arrays = undefined;
  }

  checkLive(): void {
    if (this.arrays && !this.heap.disposed) return;
    throw new InputError('disposed', {
      message: 'This factorization was used after dispose().',
      hint: 'Build a new one.',
    });
  }

  /** Solves between addresses, which may be the same. `work` has room for a vector and four numbers more. */
  protected abstract substitute(adjoint: boolean, b: number, x: number, work: number): void;

  private solve(b: Float64Array, x: Float64Array, adjoint: boolean): void {
    this.checkLive();
    const { heap, length } = this;
    requireLength(b, length, 'b');
    requireLength(x, length, 'x');
    const { array: staged, address } = this.scratch.space;
    const readsInPlace = heap.holds(b);
    const writesInPlace = heap.holds(x);
    if (!readsInPlace) staged.set(b, length + 4);
    const stage = address + 8 * (length + 4);
    this.substitute(adjoint, readsInPlace ? b.byteOffset : stage, writesInPlace ? x.byteOffset : stage, address);
    if (!writesInPlace) for (let i = 0; i < length; i++) x[i] = staged[length + 4 + i];
  }
}
