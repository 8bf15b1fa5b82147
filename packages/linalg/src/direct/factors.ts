import type { Traits } from '@schwarzkit/core';
import { kernelLoader } from '../kernels/load.js';
import { binary, type Kernels } from '../kernels/substitution.generated.js';
import type { ArrayGroup } from './heap-arrays.js';
import { HeapFactors } from './heap-factors.js';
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

function writePlan(group: ArrayGroup, layout: Layout): number {
  const { size, complex, inertia, table, strips, diagonal, coupling } = layout;
  const words = [size, Number(complex), Number(inertia !== undefined), table, strips, diagonal, coupling];
  for (const side of [layout.lower, layout.upper]) words.push(side.values, side.indices, side.order, side.scale);
  return group.copyOfIntegers(words);
}

/** Sparse triangular factors and nothing else: neither the matrix nor its analysis. */
export class Factors extends HeapFactors {
  readonly method: FactorMethod;
  readonly nonzeros: number;
  readonly inertia?: Inertia;
  readonly traits: Traits;
  private readonly kernels: Kernels;
  private readonly plan: number;

  /** Takes over the group's arrays. */
  constructor(group: ArrayGroup, layout: Layout) {
    const { size, complex, inertia } = layout;
    const plan = writePlan(group, layout);
    super(group, size, complex);
    this.plan = plan;
    this.method = layout.method;
    this.nonzeros = layout.nonzeros;
    this.inertia = inertia;
    this.traits = { symmetric: inertia !== undefined, definite: inertia?.negative === 0, variable: false };
    this.kernels = substitutionKernels(this.heap);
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

  protected substitute(adjoint: boolean, b: number, x: number, work: number): void {
    this.kernels.substitute(this.plan, adjoint, b, x, work);
  }
}
