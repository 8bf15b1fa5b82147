// Between a system that one rank holds and a block of rows on each.
import { InputError, type Communicator, type SparseMatrix } from '@schwarzkit/core';
import { checkMatrix } from '@schwarzkit/linalg';
import { collectively, exchangeValues, singleRank } from '@schwarzkit/parallel';
import { concatenate } from '../distributed/indices.js';
import { sliceRows, stackRows, widthOf } from '../distributed/rows.js';
import { traitsOf } from '../distributed/traits.js';
import { partitionRows, type PartitionOptions } from './partitions.js';
import { splitRowsAmongRanks } from './row-bands.js';
import type { RowBlock, RowCut } from './row-block.js';
import { matrixSystem, type MatrixSystem } from './row-system.js';

function cutOf(matrix: SparseMatrix, { subdomains, partition = 'auto' }: PartitionOptions, ranks: number): RowCut {
  const { order, ...parts } =
    subdomains === undefined && partition === 'auto'
      ? splitRowsAmongRanks(matrix, { size: ranks })
      : partitionRows(matrix, { subdomains: subdomains ?? Math.min(ranks, matrix.rows), partition }, singleRank());
  const placeOf = order && new Int32Array(order.length);
  if (placeOf) order.forEach((row, place) => (placeOf[row] = place));
  const asked = typeof subdomains === 'number' ? subdomains : parts.count;
  return { ...parts, placeOf, subdomains: asked, partition: typeof partition === 'object' ? 'given' : partition };
}

/** A copy, so that it keeps nothing of the whole alive. */
function blockOf(
  { matrix, rhs, nearNullSpace, traits }: MatrixSystem,
  cut: RowCut,
  from: number,
  to: number,
): RowBlock {
  const width = widthOf(matrix);
  return {
    block: sliceRows(matrix, from, to),
    rhs: rhs?.slice(width * from, width * to),
    nearNullSpace: nearNullSpace?.map((vector) => vector.slice(from, to)),
    traits,
    cut: { ...cut, partOf: cut.partOf.slice(from, to), placeOf: cut.placeOf?.slice(from, to) },
  };
}

/**
 * Collective. Deals out a system that rank 0 alone passes, in near-equal runs of rows, one rank at a time.
 * Rank 0 partitions it first, into `subdomains` or else one part for each rank. The blocks carry that cut, so
 * `decompose` and `distribute` make of them just what they would of the whole matrix.
 */
export function scatterRows(
  communicator: Communicator,
  source: MatrixSystem | SparseMatrix | undefined,
  options: PartitionOptions = {},
): RowBlock {
  const { rank, size } = communicator;
  const whole = collectively(communicator, () => {
    if (rank > 0) return undefined;
    if (!source) throw new InputError('invalid-argument', { key: 'source', message: 'Rank 0 must pass the matrix.' });
    const system = matrixSystem(source);
    const { matrix } = system;
    checkMatrix(matrix);
    return { system: { ...system, traits: system.traits ?? traitsOf(matrix) }, cut: cutOf(matrix, options, size) };
  });
  if (!whole) return exchangeValues<RowBlock>(communicator, [], [0])[0];

  const edge = (of: number): number => Math.ceil((of * whole.system.matrix.rows) / size);
  const blockFor = (of: number): RowBlock => blockOf(whole.system, whole.cut, edge(of), edge(of + 1));
  for (let other = 1; other < size; other++)
    exchangeValues(communicator, [{ rank: other, value: blockFor(other) }], []);
  return blockFor(0);
}

/** Collective. The whole system on rank 0, and undefined elsewhere. */
export function gatherRows(communicator: Communicator, source: RowBlock): MatrixSystem | undefined {
  const { block, rhs = new Float64Array(widthOf(block) * block.rows), nearNullSpace = [], traits } = source;
  const pieces = communicator.gather({ block, vectors: [rhs, ...nearNullSpace] });
  if (!pieces) return undefined;
  const [load, ...modes] = pieces[0].vectors.map((_, v) =>
    concatenate(
      Float64Array,
      pieces.map(({ vectors }) => vectors[v]),
    ),
  );
  const matrix = stackRows(
    pieces.map((piece) => piece.block),
    block,
  );
  return { matrix, rhs: load, nearNullSpace: modes.length > 0 ? modes : undefined, traits };
}
