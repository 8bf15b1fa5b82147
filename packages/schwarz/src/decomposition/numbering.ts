import { inPieces } from '@schwarzkit/linalg';
import type { Context } from '../distributed/context.js';
import { Distribution } from '../distributed/distribution.js';
import { lazy, offsetsOf, pick, range } from '../distributed/indices.js';
import type { DistributedSystem } from './decomposition.js';

/** Consecutive parts go to one rank, since a partitioner numbers neighbours close together. */
export function rankOfPart(part: number, parts: number, ranks: number): number {
  return Math.floor((part * ranks) / parts);
}

/** The map between the caller's numbers for the unknowns and those of the distributed system. */
export interface Numbering extends Pick<DistributedSystem, 'share' | 'gather'> {
  readonly distribution: Distribution;
  /** Whether the two are the same. The lists below are then made only if they are read. */
  readonly unchanged: boolean;
  /** The distributed system's number for each of the caller's. */
  readonly renumber: Int32Array;
  /** The caller's number for each unknown that this rank owns. */
  readonly owned: Int32Array;
}

function ascends(ownerOf: Int32Array, rankOf: Int32Array, from: number, to: number): boolean {
  for (let i = from; i < to; i++) if (rankOf[ownerOf[i]] < rankOf[ownerOf[i - 1]]) return false;
  return true;
}

/** Where each rank's unknowns start, if the caller has numbered them rank by rank. */
function bandOffsets(ownerOf: Int32Array, rankOf: Int32Array, ranks: number): Int32Array | undefined {
  let banded = true;
  inPieces(ownerOf.length, (from, to) => (banded &&= ascends(ownerOf, rankOf, from, to)), 1);
  const firstOf = (rank: number): number => {
    let low = 0;
    for (let high = ownerOf.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (rankOf[ownerOf[middle]] < rank) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  return banded ? range(ranks + 1).map(firstOf) : undefined;
}

/** Collective. All ranks' shares, one after another. */
function stacked(
  { communicator, width }: Context,
  { offsets, total }: Distribution,
  share: Float64Array,
): Float64Array {
  const whole = new Float64Array(width * total);
  communicator.allGather(share).forEach((piece, rank) => whole.set(piece, width * offsets[rank]));
  return whole;
}

function unchangedNumbering(context: Context, distribution: Distribution): Numbering {
  const { first, size, total } = distribution;
  const [renumber, owned] = [lazy(() => range(total)), lazy(() => range(size, first))];
  return {
    distribution,
    unchanged: true,
    get renumber() {
      return renumber();
    },
    get owned() {
      return owned();
    },
    share: (whole) => whole.slice(context.width * first, context.width * (first + size)),
    gather: (share) => stacked(context, distribution, share),
  };
}

function countByRank(ownerOf: Int32Array, rankOf: Int32Array, ranks: number): number[] {
  const counts = new Int32Array(ranks);
  for (let i = 0; i < ownerOf.length; i++) counts[rankOf[ownerOf[i]]]++;
  return Array.from(counts);
}

function assignNumbers(
  ownerOf: Int32Array,
  rankOf: Int32Array,
  distribution: Distribution,
  order?: Int32Array,
): Pick<Numbering, 'renumber' | 'owned'> {
  const { first, size } = distribution;
  const next = distribution.offsets.slice();
  const renumber = new Int32Array(ownerOf.length);
  const owned = new Int32Array(size);
  for (let k = 0; k < ownerOf.length; k++) {
    const i = order ? order[k] : k;
    const position = (renumber[i] = next[rankOf[ownerOf[i]]]++) - first;
    if (position >= 0 && position < size) owned[position] = i;
  }
  return { renumber, owned };
}

/** Gives each unknown to the rank of the part that owns it. Within a rank they follow `order`, or keep their own. */
export function numberByRank(context: Context, ownerOf: Int32Array, parts: number, order?: Int32Array): Numbering {
  const { communicator, width } = context;
  const ranks = Int32Array.from({ length: parts }, (_, part) => rankOfPart(part, parts, communicator.size));
  const offsets = order ? undefined : bandOffsets(ownerOf, ranks, communicator.size);
  if (offsets) return unchangedNumbering(context, new Distribution(communicator, offsets));

  const distribution = new Distribution(communicator, offsetsOf(countByRank(ownerOf, ranks, communicator.size)));
  const { renumber, owned } = assignNumbers(ownerOf, ranks, distribution, order);
  return {
    distribution,
    unchanged: false,
    renumber,
    owned,
    share: (whole) => pick(whole, owned, width),
    gather: (share) => pick(stacked(context, distribution, share), renumber, width),
  };
}
