import { InputError, type Communicator } from '@schwarzkit/core';
import { distinct, lowerBound, offsetsOf, positionsWhere } from './indices.js';

/** Entries are numbered by 32-bit integers, over all ranks. */
const MOST_ENTRIES = 2 ** 31 - 1;

/** How the entries of a vector are spread: rank r owns those from `offsets[r]` up to `offsets[r + 1]`. */
export class Distribution {
  /** The global number of this rank's first entry. */
  readonly first: number;
  /** How many entries this rank owns. */
  readonly size: number;
  readonly total: number;

  constructor(
    readonly communicator: Communicator,
    readonly offsets: Int32Array,
  ) {
    this.first = offsets[communicator.rank];
    this.size = offsets[communicator.rank + 1] - this.first;
    this.total = offsets[communicator.size];
  }

  /** Collective: each rank says how many entries it owns. */
  static of(communicator: Communicator, size: number): Distribution {
    const sizes = communicator.allGather(size);
    const total = sizes.reduce((sum, each) => sum + each);
    if (total > MOST_ENTRIES) {
      const message = `The ranks hold ${total} unknowns in all, overlaps included, but only ${MOST_ENTRIES} can be numbered.`;
      throw new InputError('too-large', { message, hint: 'Use fewer unknowns, or less overlap.' });
    }
    return new Distribution(communicator, offsetsOf(sizes));
  }

  owns(entry: number): boolean {
    return entry >= this.first && entry < this.first + this.size;
  }

  /** The entries of these lists that other ranks own, ascending and without repeats. */
  ghostsOf(...lists: Int32Array[]): Int32Array {
    const ghosts: number[] = [];
    if (this.size < this.total) {
      for (const list of lists) for (let k = 0; k < list.length; k++) if (!this.owns(list[k])) ghosts.push(list[k]);
    }
    return distinct([Int32Array.from(ghosts)]);
  }

  /** Cuts an ascending list of entries into one run for each rank that owns any. */
  runsOf(ascending: Int32Array): { rank: number; from: number; to: number }[] {
    const runs = [];
    for (let from = 0; from < ascending.length;) {
      const rank = lowerBound(this.offsets, ascending[from] + 1) - 1;
      const to = lowerBound(ascending, this.offsets[rank + 1]);
      if (!(to > from)) throw new Error(`No rank owns entry ${ascending[from]} of ${this.total}.`);
      runs.push({ rank, from, to });
      from = to;
    }
    return runs;
  }
}

/** The ranks that own anything. */
export function busyRanks({ offsets }: Distribution): Int32Array {
  return positionsWhere(offsets.length - 1, (rank) => offsets[rank + 1] > offsets[rank]);
}
