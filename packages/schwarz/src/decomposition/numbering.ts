import type { Context } from '../distributed/context.js';
import { Distribution } from '../distributed/distribution.js';
import { offsetsOf, pick } from '../distributed/indices.js';
import type { DistributedSystem } from './decomposition.js';

/** Consecutive parts go to one rank, since a partitioner numbers neighbours close together. */
export function rankOfPart(part: number, parts: number, ranks: number): number {
  return Math.floor((part * ranks) / parts);
}

/** The map between the caller's numbers for the unknowns and those of the distributed system. */
export interface Numbering extends Pick<DistributedSystem, 'share' | 'gather'> {
  readonly distribution: Distribution;
  /** The distributed system's number for each of the caller's. */
  readonly renumber: Int32Array;
  /** The caller's number for each unknown that this rank owns. */
  readonly owned: Int32Array;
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
export function numberByRank(
  { communicator, width }: Context,
  ownerOf: Int32Array,
  parts: number,
  order?: Int32Array,
): Numbering {
  const ranks = Int32Array.from({ length: parts }, (_, part) => rankOfPart(part, parts, communicator.size));
  const distribution = new Distribution(communicator, offsetsOf(countByRank(ownerOf, ranks, communicator.size)));
  const { renumber, owned } = assignNumbers(ownerOf, ranks, distribution, order);

  return {
    distribution,
    renumber,
    owned,
    share: (whole) => pick(whole, owned, width),
    gather(share) {
      const stacked = new Float64Array(width * distribution.total);
      communicator.allGather(share).forEach((piece, rank) => stacked.set(piece, width * distribution.offsets[rank]));
      return communicator.size === 1 && !order ? stacked : pick(stacked, renumber, width);
    },
  };
}
