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

/** Gives each unknown to the rank of the part that owns it. */
export function numberByRank({ communicator, width }: Context, ownerOf: Int32Array, parts: number): Numbering {
  const ranks = Int32Array.from({ length: parts }, (_, part) => rankOfPart(part, parts, communicator.size));
  const counts = new Array<number>(communicator.size).fill(0);
  for (let i = 0; i < ownerOf.length; i++) counts[ranks[ownerOf[i]]]++;
  const distribution = new Distribution(communicator, offsetsOf(counts));

  const next = distribution.offsets.slice();
  const renumber = new Int32Array(ownerOf.length);
  const owned = new Int32Array(distribution.size);
  for (let i = 0; i < ownerOf.length; i++) {
    renumber[i] = next[ranks[ownerOf[i]]]++;
    if (distribution.owns(renumber[i])) owned[renumber[i] - distribution.first] = i;
  }

  return {
    distribution,
    renumber,
    owned,
    share: (whole) => pick(whole, owned, width),
    gather(share) {
      const stacked = new Float64Array(width * distribution.total);
      communicator.allGather(share).forEach((piece, rank) => stacked.set(piece, width * distribution.offsets[rank]));
      return communicator.size === 1 ? stacked : pick(stacked, renumber, width);
    },
  };
}
