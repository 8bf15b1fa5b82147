import { InputError, type Communicator } from '@schwarzkit/core';
import { kernelLoader } from '../kernels/load.js';
import { binary, type Kernels } from '../kernels/vector.generated.js';
import type { Heap } from '../memory/heap.js';
import { requireLength, widthOf } from '../sparse/check.js';
import { largestOf } from '../sparse/properties.js';

const kernelsOn = /* @__PURE__ */ kernelLoader<Kernels>(binary);

// Sums of squares below this may have lost terms to underflow.
const SMALLEST_SAFE_SQUARE = 1e-280;

/** SIMD operations on equally long arrays of one heap. Those that return numbers reduce them over the ranks. */
export interface VectorOps {
  /** y = x */
  readonly copy: (x: Float64Array, y: Float64Array) => void;
  readonly zero: (x: Float64Array) => void;
  /** y = a x, in place by default. */
  readonly scale: (a: number, x: Float64Array, y?: Float64Array) => void;
  /** y += a x */
  readonly axpy: (a: number, x: Float64Array, y: Float64Array) => void;
  /** y = a x + b y. With b = 0, y is not read. */
  readonly axpby: (a: number, x: Float64Array, b: number, y: Float64Array) => void;
  /** y = d ∘ x, number by number even when complex. */
  readonly pointwise: (d: Float64Array, x: Float64Array, y: Float64Array) => void;
  /** The real part of xᴴ y. */
  readonly dot: (x: Float64Array, y: Float64Array) => number;
  /** ‖x‖₂, free of overflow and underflow. */
  readonly norm: (x: Float64Array) => number;
  /** y[k] = x[index[k]] */
  readonly gather: (index: Int32Array, x: Float64Array, y: Float64Array) => void;
  /** y[index[k]] += x[k] */
  readonly scatterAdd: (index: Int32Array, x: Float64Array, y: Float64Array) => void;
  /** out[k] = vₖᴴ w, interleaved when complex, in one pass over w and one reduction. `out` may be any array. */
  readonly dots: (vectors: readonly Float64Array[], w: Float64Array, out: Float64Array) => void;
  /** w += a Σ c[k] vₖ, in one pass over w. `c` may be any array, interleaved when complex. */
  readonly combine: (a: number, vectors: readonly Float64Array[], c: ArrayLike<number>, w: Float64Array) => void;
  /** x += a p and r −= a q, in one pass. Returns the new ‖r‖₂. */
  readonly descend: (a: number, p: Float64Array, q: Float64Array, x: Float64Array, r: Float64Array) => number;
}

/** Whether a sum of squares can be trusted to give the norm. */
export function isSafeSquare(square: number): boolean {
  return square > SMALLEST_SAFE_SQUARE && square < Infinity;
}

/** Combines one number over the ranks, if there are several. */
export function reduce(
  communicator: Communicator | undefined,
  value: number,
  operation: 'sum' | 'min' | 'max',
): number {
  if (!communicator || communicator.size === 1) return value;
  const cell = Float64Array.of(value);
  communicator.allReduce(cell, operation);
  return cell[0];
}

/** The vector kernels on a heap. They keep no memory, so there is nothing to dispose of. */
export function vectorOps(
  heap: Heap,
  { complex = false, communicator }: { readonly complex?: boolean; readonly communicator?: Communicator } = {},
): VectorOps {
  const kernels = kernelsOn(heap);
  const width = widthOf({ complex });
  const total = (value: number): number => reduce(communicator, value, 'sum');

  function at(array: Float64Array | Int32Array, key: string, length = array.length): number {
    requireLength(array, length, key);
    if (length === 0 || heap.holds(array)) return array.byteOffset;
    const hint = 'Allocate it with heap.vector() or heap.integers().';
    throw new InputError('not-in-heap', { key, message: 'This array is not in the heap.', hint });
  }

  function rootOf(square: number, x: Float64Array): number {
    if (isSafeSquare(square) || Number.isNaN(square)) return Math.sqrt(square);
    const largest = reduce(communicator, largestOf(x), 'max');
    if (largest === 0 || largest === Infinity) return largest;
    return largest * Math.sqrt(total(x.reduce((sum, value) => sum + (value / largest) ** 2, 0)));
  }

  function requireAllUsed(index: Int32Array, used: number, size: number): void {
    if (used === index.length) return;
    throw new InputError('index-out-of-range', {
      key: 'index',
      message: `Index ${index[used]} is outside 0 to ${size - 1}.`,
    });
  }

  /** Lends a kernel the addresses of `vectors` and a number for each. */
  function withList(
    vectors: readonly Float64Array[],
    length: number,
    work: (list: number, numbers: Float64Array) => void,
  ): void {
    const count = vectors.length;
    const block = heap.vector((width + 1) * count);
    try {
      const list = new Uint32Array(block.buffer, block.byteOffset + 8 * width * count, count);
      for (let k = 0; k < count; k++) list[k] = at(vectors[k], 'vectors', length);
      work(list.byteOffset, block.subarray(0, width * count));
    } finally {
      heap.release(block);
    }
  }

  const scale: VectorOps['scale'] = (a, x, y = x) => kernels.scale(x.length, a, at(x, 'x'), at(y, 'y', x.length));
  const dot: VectorOps['dot'] = (x, y) => total(kernels.dot(x.length, at(x, 'x'), at(y, 'y', x.length)));

  return {
    scale,
    dot,
    // A kernel, because engines copy shared memory a word at a time.
    copy: (x, y) => scale(1, x, y),
    zero: (x) => kernels.zero(x.length, at(x, 'x')),
    axpy: (a, x, y) => kernels.axpy(x.length, a, at(x, 'x'), at(y, 'y', x.length)),
    axpby: (a, x, b, y) => (b === 0 ? scale(a, x, y) : kernels.axpby(x.length, a, at(x, 'x'), b, at(y, 'y', x.length))),
    pointwise: (d, x, y) => kernels.pointwise(x.length, at(d, 'd', x.length), at(x, 'x'), at(y, 'y', x.length)),
    norm: (x) => rootOf(dot(x, x), x),
    gather(index, x, y) {
      const count = index.length;
      const size = x.length / width;
      requireAllUsed(
        index,
        kernels.gather(count, at(index, 'index'), size, complex, at(x, 'x'), at(y, 'y', width * count)),
        size,
      );
    },
    scatterAdd(index, x, y) {
      const count = index.length;
      const size = y.length / width;
      requireAllUsed(
        index,
        kernels.scatterAdd(count, at(index, 'index'), size, complex, at(x, 'x', width * count), at(y, 'y')),
        size,
      );
    },
    dots: (vectors, w, out) =>
      withList(vectors, w.length, (list, numbers) => {
        kernels[complex ? 'complexDots' : 'dots'](w.length, vectors.length, list, at(w, 'w'), numbers.byteOffset);
        if (numbers.length > 0) communicator?.allReduce(numbers, 'sum');
        out.set(numbers);
      }),
    combine: (a, vectors, c, w) =>
      withList(vectors, w.length, (list, numbers) => {
        if (c.length < numbers.length) requireLength(c, numbers.length, 'c');
        for (let k = 0; k < numbers.length; k++) numbers[k] = c[k];
        kernels[complex ? 'complexCombine' : 'combine'](
          w.length,
          vectors.length,
          list,
          a,
          numbers.byteOffset,
          at(w, 'w'),
        );
      }),
    descend(a, p, q, x, r) {
      const n = p.length;
      return rootOf(total(kernels.descend(n, a, at(p, 'p'), at(q, 'q', n), at(x, 'x', n), at(r, 'r', n))), r);
    },
  };
}
