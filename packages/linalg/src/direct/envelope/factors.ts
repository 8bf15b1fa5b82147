import type { Traits } from '@schwarzkit/core';
import { binary, type Kernels } from '../../kernels/envelope.generated.js';
import { kernelLoader } from '../../kernels/load.js';
import type { Heap } from '../../memory/heap.js';
import { HeapFactors } from '../heap-factors.js';
import type { ArrayGroup } from '../heap-arrays.js';

/** The envelope's kernels on a heap. */
export const envelopeKernels: (heap: Heap) => Kernels = kernelLoader<Kernels>(binary);

/** Where L and Uᵀ lie in their heap: at one address, if A is symmetric. assembly/envelope/layout.ts gives the layout. */
export interface Envelope {
  readonly size: number;
  readonly order: number;
  readonly first: number;
  /** The entries of one triangle. */
  readonly length: number;
  readonly lower: number;
  readonly upper: number;
  readonly single: boolean;
}

/** Real triangular factors that are dense from the diagonal to an envelope. */
export class EnvelopeFactors extends HeapFactors {
  readonly traits: Traits;
  private readonly kernels: Kernels;

  /** Takes over the group's arrays. */
  constructor(
    group: ArrayGroup,
    private readonly envelope: Envelope,
  ) {
    super(group, envelope.size, false);
    const symmetric = envelope.lower === envelope.upper;
    this.traits = { symmetric, definite: symmetric, variable: false };
    this.kernels = envelopeKernels(group.heap);
  }

  protected substitute(adjoint: boolean, b: number, x: number, work: number): void {
    const { size, order, first, single, lower, upper } = this.envelope;
    const [forward, backward] = adjoint ? [upper, lower] : [lower, upper];
    this.kernels.substituteEnvelope(size, order, first, single, forward, backward, b, x, work);
  }
}
