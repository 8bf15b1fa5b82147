import type { Choice, Operator, StopReason } from '@schwarzkit/core';
import type { Lease } from '../memory/lease.js';
import { widthOf } from '../sparse/check.js';
import type { MatrixOperator } from '../vectors/matrix-operator.js';
import { randomStream } from '../vectors/random.js';
import { reduce, vectorOps, type VectorOps } from '../vectors/vector-ops.js';
import type { KrylovOptions } from './options.js';

const DEFAULT_MAX_ITERATIONS = 10_000;
const DIVERGED = 1e10;

/** Why a cycle ended: its estimate `reached` the target, its basis is `full`, or as in a report. */
export type Ending =
  'reached' | 'full' | Exclude<StopReason, 'tolerance' | 'round-off' | 'cancelled' | 'out-of-memory'>;

/** Improves `run.x`, given its true residual in `run.r`, until the estimated norm of that falls to `target`. */
export type Cycle = (residualNorm: number, target: number) => Ending;

export interface Method {
  /** As in reports. */
  readonly name: string;
  /** As in messages. */
  readonly title: string;
  /** Checks the options and allocates. */
  prepare(run: Run): Cycle;
}

/** The state of one solve that all methods share. Every number that decides a branch is the same on all ranks. */
export class Run {
  readonly ops: VectorOps;
  readonly width: number;
  readonly x: Float64Array;
  readonly r: Float64Array;
  readonly maxIterations: number;
  readonly history: number[] = [];
  readonly choices: Choice[] = [];
  /** What a method would tell the user to try, by reason of failure. */
  readonly advice: Partial<Record<StopReason, string>> = {};
  b: Float64Array;
  rhsNorm = 0;
  /** The power of two by which b and x are scaled, so that their products stay in range. */
  unit = 1;
  iterations = 0;
  /** The latest estimate of ‖r‖. */
  estimate = 0;
  private probe: Float64Array | undefined;

  constructor(
    readonly A: Operator,
    readonly B: Operator | undefined,
    b: Float64Array,
    readonly options: KrylovOptions,
    private readonly lease: Lease,
  ) {
    this.ops = vectorOps(lease.heap, { complex: A.complex, communicator: options.communicator });
    this.width = widthOf(A);
    this.maxIterations = options.maxIterations ?? DEFAULT_MAX_ITERATIONS;
    this.b = lease.adopt(b);
    this.x = this.vector();
    this.r = this.vector();
  }

  /** A zero vector that lasts for this solve. */
  vector(): Float64Array {
    return this.lease.vector(this.b.length);
  }

  /** How much of the heap is taken. */
  get bytes(): number {
    return this.lease.heap.bytes;
  }

  /** B v, in `into`; v itself if there is no preconditioner. */
  precondition(v: Float64Array, into: Float64Array): Float64Array {
    if (!this.B) return v;
    this.B.apply(v, into);
    return into;
  }

  /** Recomputes r = b − A x, and returns its norm. */
  refresh(): number {
    const { A, b, x, r, ops } = this;
    if ('residual' in A && 'applyAdd' in A) (A as MatrixOperator).residual(b, x, r);
    else {
      A.apply(x, r);
      ops.axpby(1, b, -1, r);
    }
    return ops.norm(r);
  }

  /**
   * The residual that rounding x and b to double precision would cause by itself. It is ε ‖A‖ ‖x‖ made sharp for
   * badly scaled and matrix-free A: the image of x with random signs has the typical size of ‖ |A| |x| ‖. Overwrites r.
   */
  roundOff(): number {
    const { x, r } = this;
    const probe = (this.probe ??= this.vector());
    const random = randomStream(1, this.options.communicator?.rank);
    for (let i = 0; i < x.length; i++) probe[i] = 2 * random() * x[i];
    this.A.apply(probe, r);
    return Number.EPSILON * (this.ops.norm(r) + this.rhsNorm);
  }

  /** Counts an iteration, and says whether the cycle ends with it. `shown` goes into the history. */
  step(
    estimate: number,
    target: number,
    iterate = (): Float64Array => this.x,
    shown = estimate / this.rhsNorm,
  ): Ending | undefined {
    const { communicator, onIteration, stop } = this.options;
    this.iterations++;
    this.estimate = estimate;
    this.history.push(shown);
    onIteration?.(this.iterations, shown);
    communicator?.throwIfCancelled();
    if (!Number.isFinite(estimate)) return 'not-finite';
    if (stop) {
      const x = this.unit === 1 ? iterate() : iterate().map((value) => value / this.unit);
      if (reduce(communicator, stop(x, this.iterations) ? 1 : 0, 'min') === 1) return 'stopped';
    }
    if (estimate <= target) return 'reached';
    if (shown > DIVERGED * Math.max(1, this.history[0])) return 'divergence';
    return this.iterations >= this.maxIterations ? 'max-iterations' : undefined;
  }
}
