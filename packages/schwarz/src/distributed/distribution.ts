import { InputError, type Communicator } from '@schwarzkit/core';
import { inPieces } from '@schwarzkit/linalg';
import { distinct, lowerBound, offsetsOf, positionsWhere } from './indices.js';

/** Entries are numbered by 32-bit integers, over all ranks. */
const MOST_ENTRIES = 2 ** 31 - 1;

/** Neighbouring rows name the same ghosts, so a small table of recent ones spares most repeats a sort or a search. */
const RECENT = 512;

function sight(
  list: Int32Array,
  from: number,
  to: number,
  { first, size }: Distribution,
  recent: Int32Array,
  ghosts: number[],
): void {
  for (let k = from; k < to; k++) {
    const entry = list[k];
    if ((entry >= first && entry < first + size) || recent[entry % RECENT] === entry) continue;
    recent[entry % RECENT] = entry;
    ghosts.push(entry);
  }
}

function place(
  list: Int32Array,
  from: number,
  to: number,
  { first, size }: Distribution,
  recent: Int32Array,
  ghosts: Int32Array,
): void {
  for (let k = from; k < to; k++) {
    const entry = list[k];
    const slot = entry % RECENT;
    if (entry >= first && entry < first + size) list[k] -= first;
    else list[k] = size + (ghosts[recent[slot]] === entry ? recent[slot] : (recent[slot] = lowerBound(ghosts, entry)));
  }
}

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
    const recent = new Int32Array(RECENT).fill(-1);
    for (const list of this.size < this.total ? lists : []) {
      inPieces(list.length, (from, to) => sight(list, from, to, this, recent, ghosts));
    }
    return distinct([Int32Array.from(ghosts)]);
  }

  /** Renumbers entries in place: this rank's from zero, and then the `ghosts`. */
  localize(list: Int32Array, ghosts: Int32Array): void {
    const recent = new Int32Array(RECENT);
    inPieces(list.length, (from, to) => place(list, from, to, this, recent, ghosts));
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
