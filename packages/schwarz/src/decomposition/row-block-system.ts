// Systems and subdomains from blocks of rows. No rank sees more than its own rows and those that its subdomains overlap.
import { InputError } from '@schwarzkit/core';
import { graphOf, partition } from '@schwarzkit/graph';
import { collectively } from '@schwarzkit/parallel';
import { reduce, type Context } from '../distributed/context.js';
import { busyRanks, type Distribution } from '../distributed/distribution.js';
import { lowerBound, range } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { migration, type Migration } from '../distributed/migration.js';
import { splitBand } from '../distributed/split.js';
import type { DecomposedSystem, DistributedSystem } from './decomposition.js';
import { rankOfPart } from './numbering.js';
import { checkPartition, type PartitionOptions } from './partitions.js';
import { checkShare, surveyRows, type RowBlock, type RowCut } from './row-block.js';
import { growParts } from './row-subdomains.js';

/** The parts of this rank's rows, numbered over all ranks. */
type Shares = Pick<RowCut, 'count' | 'partOf' | 'placeOf'> & Partial<Pick<RowCut, 'choices'>>;
type Survey = ReturnType<typeof surveyRows>;

function systemAfter(
  context: Context,
  source: RowBlock,
  { layout, traits }: Survey,
  move: Migration,
): DistributedSystem {
  const { block, rhs, nearNullSpace } = source;
  const { heap, width, communicator } = context;
  const { to } = move;
  const rows = splitBand(move.rows(block), 0, to.size, to, heap);
  return {
    matrix: new DistributedMatrix(context, rows, to, to, traits),
    rhs: move.forward(rhs ?? new Float64Array(width * block.rows), width),
    nearNullSpace: nearNullSpace?.length
      ? nearNullSpace.map((vector) => move.forward(vector))
      : [new Float64Array(to.size).fill(1)],
    callerRows: { first: layout.first, size: layout.size },
    assemblySeconds: 0,
    choices: [],
    share(own) {
      collectively(communicator, () => checkShare('vector', own, block, communicator.rank));
      return move.forward(own, width);
    },
    gather: (share) => move.backward(share, width),
    dispose: context.dispose,
  };
}

function toRanksOf(layout: Distribution, { count, partOf, placeOf }: Shares): Migration {
  const rankOf = partOf.map((part) => rankOfPart(part, count, layout.communicator.size));
  return migration(layout, rankOf, placeOf);
}

/** Rows go where their cut says, and without one stay where they are. */
function settled(context: Context, source: RowBlock, survey: Survey): DistributedSystem {
  const { cut } = source;
  const move = cut ? toRanksOf(survey.layout, cut) : migration(survey.layout);
  return { ...systemAfter(context, source, survey, move), choices: cut?.choices ?? [] };
}

export function distributeBlock(context: Context, source: RowBlock): DistributedSystem {
  return settled(context, source, surveyRows(source, context.communicator));
}

function refuse(message: string, hint: string): never {
  throw new InputError('invalid-partition', { key: 'partition', message, hint });
}

function givenShares(given: ArrayLike<number>, { communicator, size, total }: Distribution): Shares {
  const hint = "Give each of a rank's own rows a part, numbered over all ranks from 0 without gaps.";
  const partOf = Int32Array.from(given);
  collectively(communicator, () => {
    if (given.length !== size)
      refuse(`It has ${given.length} entries on rank ${communicator.rank}, for ${size} rows.`, hint);
    const bad = partOf.findIndex((part, i) => part !== given[i] || part < 0 || part >= total);
    if (bad >= 0) refuse(`Entry ${bad} on rank ${communicator.rank} is ${given[bad]}.`, hint);
  });
  const count = partOf.reduce((most, part) => Math.max(most, part + 1), 0);
  return { count: reduce(communicator, count, 'max'), partOf };
}

function isAskedFor(cut: RowCut, { subdomains = cut.subdomains, partition: how }: PartitionOptions): boolean {
  const plain = (name: unknown): unknown => (name === 'graph' ? 'auto' : name);
  return subdomains === cut.subdomains && (how === undefined || plain(how) === plain(cut.partition));
}

/** The parts, where they follow from what is known. Otherwise there are more than ranks, and each must cut its rows. */
function knownShares({ cut }: RowBlock, layout: Distribution, options: PartitionOptions): Shares | undefined {
  const { subdomains, partition: how } = options;
  const { communicator, first, size, total } = layout;
  if (typeof how === 'object') return givenShares(how, layout);
  if (cut && isAskedFor(cut, options)) return cut;
  checkPartition({ rows: total }, { subdomains: subdomains ?? NaN, partition: how });
  const count = subdomains as number;
  if (how === 'bands') return { count, partOf: range(size, first).map((row) => Math.floor((row * count) / total)) };
  if (how === 'rcm' || how === 'rcm-odd-even') {
    refuse(`No rank has the whole matrix to order for ${how}.`, 'Use auto or bands, or pass this to scatterRows.');
  }
  const busy = busyRanks(layout);
  const finer = cut ?? { count: busy.length, partOf: new Int32Array(size).fill(lowerBound(busy, communicator.rank)) };
  if (count > finer.count) return undefined;
  return { count, partOf: finer.partOf.map((part) => Math.floor((part * count) / finer.count)) };
}

/** One part for each rank with rows, and the rest in proportion to the rows that are then left. */
function ownCount(distribution: Distribution, count: number): number {
  const { communicator, offsets, total } = distribution;
  const busy = busyRanks(distribution);
  function partsBefore(rank: number): number {
    const before = lowerBound(busy, rank);
    return before + Math.floor(((count - busy.length) * (offsets[rank] - before)) / Math.max(1, total - busy.length));
  }
  return partsBefore(communicator.rank + 1) - partsBefore(communicator.rank);
}

export function decomposeBlock(
  context: Context,
  source: RowBlock,
  options: PartitionOptions,
  overlap: number,
): DecomposedSystem {
  const { communicator } = context;
  const survey = surveyRows(source, communicator);
  const shares = knownShares(source, survey.layout, options);
  if (!shares) {
    const system = settled(context, source, survey);
    const { inner, rowDistribution, size } = system.matrix;
    const count = ownCount(rowDistribution, options.subdomains as number);
    const partOf = count > 1 ? partition(graphOf(inner), count) : new Int32Array(size);
    return { ...system, ...growParts(system, { count, partOf }, overlap) };
  }

  const move = toRanksOf(survey.layout, shares);
  const [from, to] = [0, 1].map((next) => Math.ceil(((communicator.rank + next) * shares.count) / communicator.size));
  const partOf = move.forward(shares.partOf).map((part) => part - from);
  if (typeof options.partition === 'object') {
    collectively(communicator, () => {
      const used = new Set(partOf);
      const empty = range(to - from).findIndex((part) => !used.has(part));
      if (empty >= 0) refuse(`Part ${from + empty} is empty.`, 'Number the parts from 0 without gaps.');
    });
  }
  const system = { ...systemAfter(context, source, survey, move), choices: shares.choices ?? [] };
  return { ...system, ...growParts(system, { count: to - from, partOf }, overlap) };
}
