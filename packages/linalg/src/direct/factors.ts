import { InputError, type Inverse, type Traits } from '@schwarzkit/core';
import { kernelLoader } from '../kernels/load.js';
import { binary, type Kernels } from '../kernels/substitution.generated.js';
import type { Heap } from '../memory/heap.js';
import { requireLength } from '../sparse/check.js';
import { type ArrayGroup, SharedScratch } from './heap-arrays.js';
import type { Inertia } from './inertia.js';

const substitutionKernels = kernelLoader<Kernels>(binary);

/** The numbers that one unknown takes in a block of right-hand sides. */
const BLOCK = 8;

/** How a matrix is factorized. */
export type FactorMethod = 'cholesky' | 'ldlt' | 'lu';

/** The addresses of L or Uᵀ, and of the order and scales of the rows or columns. */
export interface Side {
  readonly values: number;
  readonly indices: number;
  readonly order: number;
  readonly scale: number;
}

/** Where the factors of P R A C Q = L D U lie in their heap. assembly/direct/strips.ts gives the layout. */
export interface Layout {
  readonly method: FactorMethod;
  readonly size: number;
  readonly complex: boolean;
  readonly nonzeros: number;
  /** Known just when the matrix is Hermitian and was factorized as such. */
  readonly inertia?: Inertia;
  readonly table: number;
  readonly strips: number;
  readonly diagonal: number;
  readonly coupling: number;
  readonly lower: Side;
  readonly upper: Side;
}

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

/** Triangular factors and nothing else: neither the matrix nor its analysis. */
export class Factors implements Inverse {
  readonly method: FactorMethod;
  readonly size: number;
  readonly complex: boolean;
  readonly nonzeros: number;
  readonly inertia?: Inertia;
  readonly traits: Traits;
  /** A heap that was made for these factors alone, and ends with them. */
  ownHeap?: Heap;
  private readonly heap: Heap;
  private readonly kernels: Kernels;
  private readonly plan: number;
  private readonly scratch: SharedScratch;
  private arrays: ArrayBufferView[] | undefined;

  /** Takes over the group's arrays. */
  constructor(group: ArrayGroup, layout: Layout) {
    const { size, complex, inertia } = layout;
    this.method = layout.method;
    this.size = size;
    this.complex = complex;
    this.nonzeros = layout.nonzeros;
    this.inertia = inertia;
    this.traits = { symmetric: inertia !== undefined, definite: inertia?.negative === 0, variable: false };
    this.heap = group.heap;
    this.kernels = substitutionKernels(this.heap);

    const words = [
      size,
      Number(complex),
      Number(this.traits.symmetric),
      layout.table,
      layout.strips,
      layout.diagonal,
      layout.coupling,
    ];
    for (const side of [layout.lower, layout.upper]) words.push(side.values, side.indices, side.order, side.scale);
    const plan = group.integers(words.length);
    plan.array.set(words);
    this.plan = plan.address;
    this.scratch = SharedScratch.join(this.heap, 2 * this.length + 2);
    this.arrays = group.take();
  }

  /** The numbers in a vector. */
  get length(): number {
    return this.complex ? 2 * this.size : this.size;
  }

  apply(b: Float64Array, x: Float64Array): void {
    this.substitute(b, x, false);
  }

  applyAdjoint(b: Float64Array, x: Float64Array): void {
    this.substitute(b, x, !this.traits.symmetric);
  }

  adjoint(): Inverse {
    return this.traits.symmetric ? this : adjointOf(this, (b, x) => this.applyAdjoint(b, x));
  }

  /** B ← A⁻¹ B, reading the factors once for each block of columns. */
  applyToColumns(B: Float64Array): void {
    this.checkLive();
    const { heap, length } = this;
    const span = BLOCK * this.size;
    // A block that is half empty gains nothing over its columns taken singly.
    const worthABlock = (at: number): boolean => B.length - at > span / 2;
    let at = 0;
    if (worthABlock(0)) {
      const block = heap.vector(2 * span + BLOCK);
      for (; worthABlock(at); at += span) {
        const columns = B.subarray(at, at + span);
        block.set(columns);
        this.kernels.substituteBlock(this.plan, block.byteOffset, block.byteOffset + 8 * span);
        columns.set(block.subarray(0, columns.length));
      }
      heap.release(block);
    }
    for (; at < B.length; at += length) this.apply(B.subarray(at, at + length), B.subarray(at, at + length));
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

  private substitute(b: Float64Array, x: Float64Array, adjoint: boolean): void {
    this.checkLive();
    const { heap, length } = this;
    requireLength(b, length, 'b');
    requireLength(x, length, 'x');
    const { array: staged, address } = this.scratch.space;
    const readsInPlace = heap.holds(b);
    const writesInPlace = heap.holds(x);
    if (!readsInPlace) staged.set(b);
    const from = readsInPlace ? b.byteOffset : address;
    this.kernels.substitute(this.plan, adjoint, from, writesInPlace ? x.byteOffset : address, address + 8 * length);
    if (!writesInPlace) for (let i = 0; i < length; i++) x[i] = staged[i];
  }
}
