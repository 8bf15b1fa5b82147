import type { SparseMatrix } from '@schwarzkit/core';
import { exchangeValues } from '@schwarzkit/parallel';
import type { Context } from './context.js';
import type { Distribution } from './distribution.js';
import { concatenate, lowerBound, offsetsOf, pick } from './indices.js';
import { pickRows, stackRows } from './rows.js';

/** A rank's standing order for some entries that other ranks own, its ghosts. Methods that move data are collective. */
export class Halo {
  /** How many ghosts come before the owned entries. */
  readonly below: number;
  private readonly runs: ReturnType<Distribution['runsOf']>;
  /** The ranks that want positions here, ascending. */
  private readonly requests: { rank: number; positions: Int32Array }[] = [];

  constructor(
    private readonly distribution: Distribution,
    readonly ghosts: Int32Array,
  ) {
    const { communicator, first, offsets } = distribution;
    this.below = lowerBound(ghosts, first);
    this.runs = distribution.runsOf(ghosts);
    const wanted: Int32Array[] = [];
    for (const { rank, from, to } of this.runs) wanted[rank] = ghosts.slice(from, to).map((g) => g - offsets[rank]);
    communicator.allToAll(wanted).forEach((positions, rank) => positions && this.requests.push({ rank, positions }));
  }

  /** The place of an entry among the ghosts and the owned entries together, in global order; −1 if it is neither. */
  position(entry: number): number {
    const { distribution, ghosts, below } = this;
    if (distribution.owns(entry)) return below + entry - distribution.first;
    const k = lowerBound(ghosts, entry);
    if (ghosts[k] !== entry) return -1;
    return k < below ? k : k + distribution.size;
  }

  /** The inverse of `position`. */
  entry(position: number): number {
    const { distribution, ghosts, below } = this;
    if (position < below) return ghosts[position];
    return position < below + distribution.size
      ? distribution.first + position - below
      : ghosts[position - distribution.size];
  }

  /** The `position` of each of `entries`. */
  positions(entries: Int32Array): Int32Array {
    const positions = new Int32Array(entries.length);
    for (let k = 0; k < entries.length; k++) positions[k] = this.position(entries[k]);
    return positions;
  }

  /** The `entry` at each of `positions`. */
  entries(positions: Int32Array): Int32Array {
    const entries = new Int32Array(positions.length);
    for (let k = 0; k < positions.length; k++) entries[k] = this.entry(positions[k]);
    return entries;
  }

  /** The ghosts' rows of a matrix, given each rank's own. */
  rows(owned: SparseMatrix): SparseMatrix {
    return stackRows(
      this.collect((positions) => pickRows(owned, positions)),
      owned,
    );
  }

  /** Owned values extended by the ghosts', in the order of `position`. */
  extend(owned: Float64Array, width = 1): Float64Array {
    const ghosts = concatenate(
      Float64Array,
      this.collect((positions) => pick(owned, positions, width)),
    );
    const cut = width * this.below;
    return concatenate(Float64Array, [ghosts.subarray(0, cut), owned, ghosts.subarray(cut)]);
  }

  /** Sends each run of ghosts home, and returns what came here, in the order of the ranks. */
  deliver<T>(wrap: (from: number, to: number) => T): { positions: Int32Array; parcel: T }[] {
    const parcels = exchangeValues(
      this.distribution.communicator,
      this.runs.map(({ rank, from, to }) => ({ rank, value: wrap(from, to) })),
      this.requests.map(({ rank }) => rank),
    );
    return this.requests.map(({ positions }, k) => ({ positions, parcel: parcels[k] }));
  }

  /** The exchange of an iteration: a function from a heap vector to its ghosts' values. It allocates nothing. */
  exchanger({ communicator, heap, ops, width, vector }: Context): (x: Float64Array) => Float64Array {
    const asked = this.requests;
    const offsets = offsetsOf(asked.map(({ positions }) => positions.length));
    const index = heap.integers(offsets[asked.length]);
    asked.forEach(({ positions }, k) => index.set(positions, offsets[k]));
    const outgoing = vector(index.length);
    const incoming = vector(this.ghosts.length);
    const sends = asked.map(({ rank }, k) => ({
      rank,
      data: outgoing.subarray(width * offsets[k], width * offsets[k + 1]),
    }));
    const receives = this.runs.map(({ rank, from, to }) => ({
      rank,
      data: incoming.subarray(width * from, width * to),
    }));
    return (x) => {
      if (sends.length > 0) ops.gather(index, x, outgoing);
      if (sends.length + receives.length > 0) communicator.exchange(sends, receives);
      return incoming;
    };
  }

  /** What the owners of the ghosts make of their positions, in the order of the ranks. */
  collect<T>(wrap: (positions: Int32Array) => T): T[] {
    return exchangeValues(
      this.distribution.communicator,
      this.requests.map(({ rank, positions }) => ({ rank, value: wrap(positions) })),
      this.runs.map(({ rank }) => rank),
    );
  }
}
