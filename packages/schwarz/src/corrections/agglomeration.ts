// Moves a level to fewer ranks. Runs of consecutive ranks hand their rows to the first of them, so no unknown changes
// its number. The others go on making the same calls, on nothing.
import { exchangeValues } from '@schwarzkit/parallel';
import type { LevelSolver } from '../coarse/coarse-correction.js';
import type { Level } from '../decomposition/decomposition.js';
import { busyRanks, Distribution } from '../distributed/distribution.js';
import { concatenate, distinct, offsetsOf } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { stackRows } from '../distributed/rows.js';
import { defineCorrection, type Correction } from './correction.js';

/** The most ranks that merge in one step. The first of them takes its messages one after another. */
const LARGEST_GROUP = 32;

/** A rank's part in one step. */
interface Merger {
  readonly merged: Distribution;
  /** The rank that takes this one's rows, if they leave. */
  readonly leaders: readonly number[];
  /** The ranks whose rows come here, after its own. */
  readonly members: readonly number[];
}

function mergeInto({ communicator, offsets }: Distribution, busy: Int32Array, groups: number): Merger {
  const sizes = new Array<number>(communicator.size).fill(0);
  let own: number[] = [];
  for (let g = 0; g < groups; g++) {
    const group = busy.subarray(Math.floor((g * busy.length) / groups), Math.floor(((g + 1) * busy.length) / groups));
    sizes[group[0]] = offsets[group[group.length - 1] + 1] - offsets[group[0]];
    if (group.includes(communicator.rank)) own = Array.from(group);
  }
  const leads = own[0] === communicator.rank;
  const merged = new Distribution(communicator, offsetsOf(sizes));
  return { merged, leaders: leads ? [] : own.slice(0, 1), members: leads ? own.slice(1) : [] };
}

function mergedLevel({ matrix, nearNullSpace, nodeStart }: Level, { merged, leaders, members }: Merger): Level {
  const { context, rowDistribution, traits } = matrix;
  const own = { rows: matrix.rows(), nearNullSpace, nodeStart: nodeStart?.map((i) => rowDistribution.first + i) };
  const outgoing = leaders.map((rank) => ({ rank, value: own }));
  const pieces = [...(merged.size > 0 ? [own] : []), ...exchangeValues(context.communicator, outgoing, members)];
  const rows = stackRows(
    pieces.map((piece) => piece.rows),
    own.rows,
  );
  const starts = [Int32Array.of(merged.first), ...pieces.flatMap((piece) => piece.nodeStart ?? [])];
  return {
    matrix: new DistributedMatrix(context, rows, merged, merged, traits),
    nearNullSpace: nearNullSpace.map((_, v) =>
      concatenate(
        Float64Array,
        pieces.map((piece) => piece.nearNullSpace[v]),
      ),
    ),
    nodeStart: nodeStart && distinct(starts).map((i) => i - merged.first),
  };
}

function relayed(matrix: DistributedMatrix, merger: Merger, inner: Correction): Correction {
  const { communicator, vector, width } = matrix.context;
  const { offsets, first, size } = matrix.rowDistribution;
  const [load, answer] = [0, 1].map(() => vector(Math.max(size, inner.size)));
  const [ownLoad, ownAnswer] = [load, answer].map((each) => each.subarray(0, width * size));
  const [innerLoad, innerAnswer] = [load, answer].map((each) => each.subarray(0, width * inner.size));
  const [toLeaders, fromLeaders] = [ownLoad, ownAnswer].map((data) => merger.leaders.map((rank) => ({ rank, data })));
  const [fromMembers, toMembers] = [load, answer].map((each) =>
    merger.members.map((rank) => ({
      rank,
      data: each.subarray(width * (offsets[rank] - first), width * (offsets[rank + 1] - first)),
    })),
  );
  return defineCorrection(matrix, {
    traits: inner.traits,
    choices: inner.choices,
    apply(r, z) {
      ownLoad.set(r);
      communicator.exchange(toLeaders, fromMembers);
      inner.apply(innerLoad, innerAnswer);
      communicator.exchange(toMembers, fromLeaders);
      z.set(ownAnswer);
    },
    adjoint: () => relayed(matrix.adjoint(), merger, inner.adjoint()),
  });
}

/** Collective. The correction that `solver` builds once the level lies on at most this many ranks, and at least one. */
export function onFewerRanks(level: Level, ranks: number, solver: LevelSolver): Correction {
  const { rowDistribution } = level.matrix;
  const busy = busyRanks(rowDistribution);
  const wanted = Math.max(1, Math.floor(ranks));
  if (busy.length <= wanted) return solver(level);
  // Steps of equal size: 33 ranks merge by six, twice.
  const steps = Math.ceil(Math.log2(busy.length / wanted) / Math.log2(LARGEST_GROUP));
  const groups = steps === 1 ? wanted : Math.ceil(busy.length / (busy.length / wanted) ** (1 / steps));
  const merger = mergeInto(rowDistribution, busy, groups);
  return relayed(level.matrix, merger, onFewerRanks(mergedLevel(level, merger), wanted, solver));
}
