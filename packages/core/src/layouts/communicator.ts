/** Numbers bound for, or expected from, another rank. */
export interface Parcel {
  readonly rank: number;
  readonly data: Float64Array;
}

/**
 * How the ranks of one program talk. Every call blocks, and every rank must make the same calls in the same order.
 * Values are plain data: primitives, arrays, objects and typed arrays. Results never depend on timing.
 */
export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Combines `values` over the ranks, in place. Every rank gets the same bits. */
  allReduce(values: Float64Array, operation: 'sum' | 'min' | 'max'): void;
  /** Swaps arrays with neighbours, one each way at most. Both ends know the lengths; `receives` is filled in place. */
  exchange(sends: readonly Parcel[], receives: readonly Parcel[]): void;
  /** Sends `outgoing[r]` to rank r, and returns what each rank sent here. For set-up: it allocates. */
  allToAll<T>(outgoing: readonly (T | undefined)[]): (T | undefined)[];
  allGather<T>(value: T): T[];
  /** Every rank's value on `root` (default 0), and undefined elsewhere. */
  gather<T>(value: T, root?: number): T[] | undefined;
  /** The value of `root` (default 0), on every rank. */
  broadcast<T>(value: T | undefined, root?: number): T;
  /** Throws a `cancelled` SolveError once the run has been told to stop. Cheap: call it in every iteration. */
  throwIfCancelled(): void;
}
