import { InputError, SolveError, type Communicator, type Operator } from '@schwarzkit/core';
import type { Lease } from '../memory/lease.js';
import { widthOf } from '../sparse/check.js';
import { fillRandom, randomStream } from '../vectors/random.js';
import { reduce, vectorOps, type VectorOps } from '../vectors/vector-ops.js';

/** Relative to the size of the operator, less than this is round-off. */
export const NOISE = 1e-14;

/**
 * A Krylov space of B A, orthonormal in the inner product of B⁻¹. It holds each basis vector v = B u together with
 * u, so it needs neither B⁻¹ nor a definite A. Without B, u and v are one array.
 */
export class Space {
  readonly ops: VectorOps;
  readonly width: number;
  /** The number of unknowns on all ranks. */
  readonly dimension: number;
  readonly u: Float64Array[] = [];
  readonly v: Float64Array[] = [];
  /** The largest ‖B A v‖ so far. */
  scale = 0;
  iterations = 0;
  private readonly spare: Float64Array[] = [];
  private readonly random: () => number;

  constructor(
    readonly A: Operator,
    private readonly B: Operator | undefined,
    private readonly lease: Lease,
    private readonly communicator: Communicator | undefined,
    seed: number,
  ) {
    if (A.traits?.variable || B?.traits?.variable) {
      throw new InputError('invalid-operator', {
        message: 'An operator that varies has no eigenvalues.',
        hint: 'Replace its inner iteration with a fixed solver.',
      });
    }
    this.ops = vectorOps(lease.heap, { complex: A.complex, communicator });
    this.width = widthOf(A);
    this.dimension = reduce(communicator, A.size, 'sum');
    this.random = randomStream(seed, communicator?.rank);
  }

  requireRoomFor(count: number): void {
    if (count <= this.dimension) return;
    throw new InputError('invalid-option', {
      key: 'count',
      message: `An operator on ${this.dimension} unknowns does not have ${count} eigenvalues.`,
    });
  }

  take(): Float64Array {
    return this.spare.pop() ?? this.lease.vector(this.width * this.A.size);
  }

  give(...vectors: Float64Array[]): void {
    this.spare.push(...new Set(vectors));
  }

  /** Adds a random direction. Returns false if the space is already everything. */
  addRandom(): boolean {
    const u = this.take();
    fillRandom(u, this.random);
    return this.append(u, 0).norm > 0;
  }

  /** Adds the image of the last vector. Returns its coefficients: `norm` on the new vector, or 0 if there is none. */
  expand(): { h: Float64Array; norm: number } {
    this.communicator?.throwIfCancelled();
    this.iterations++;
    const u = this.take();
    this.A.apply(this.v[this.v.length - 1], u);
    const { h, norm, length } = this.append(u, this.scale);
    this.scale = Math.max(this.scale, length);
    return { h, norm };
  }

  /** Σ c[k] vectors[k], in a vector from `take`. */
  combination(vectors: readonly Float64Array[], c: ArrayLike<number>): Float64Array {
    const sum = this.take();
    this.ops.zero(sum);
    this.ops.combine(1, vectors, c, sum);
    return sum;
  }

  /** Replaces `count` vectors, starting at `from`, with the given combinations of them. */
  rotate(from: number, count: number, combinations: readonly ArrayLike<number>[]): void {
    for (const list of this.B ? [this.u, this.v] : [this.u]) {
      const old = list.slice(from, from + count);
      list.splice(from, count, ...combinations.map((c) => this.combination(old, c)));
      this.give(...old);
    }
    if (!this.B) this.v.splice(0, Infinity, ...this.u);
  }

  /** Drops the vectors from `size` on. */
  truncate(size: number): void {
    this.give(...this.u.splice(size), ...this.v.splice(size));
  }

  /** Orthogonalizes u by classical Gram-Schmidt, twice, and adds what is left unless that is noise beside `scale`. */
  append(u: Float64Array, scale: number): { h: Float64Array; norm: number; length: number } {
    const { ops, B } = this;
    const h = new Float64Array(this.width * this.u.length);
    const part = new Float64Array(h.length);
    for (let pass = 0; pass < 2; pass++) {
      ops.dots(this.v, u, part);
      ops.combine(-1, this.u, part, u);
      for (let i = 0; i < h.length; i++) h[i] += part[i];
    }
    const v = B ? this.take() : u;
    B?.apply(u, v);
    const square = B ? ops.dot(u, v) : 0;
    const norm = B ? Math.sqrt(Math.abs(square)) : ops.norm(u);
    const length = h.reduce((sum, value) => Math.hypot(sum, value), norm);
    if (!Number.isFinite(length))
      throw new SolveError('not-finite', `The operator gave a NaN or an infinity in iteration ${this.iterations}.`);
    const reference = Math.max(scale, length);
    if (square < 0 && norm > Math.sqrt(NOISE) * reference) {
      throw new SolveError(
        'indefinite',
        'Lanczos needs a positive definite preconditioner, but (u, B u) < 0. Shift it, or use arnoldi.',
      );
    }
    if (square < 0 || norm <= NOISE * reference || this.u.length === this.dimension) {
      this.give(u, v);
      return { h, norm: 0, length };
    }
    for (const vector of new Set([u, v])) ops.scale(1 / norm, vector);
    this.u.push(u);
    this.v.push(v);
    return { h, norm, length };
  }
}
