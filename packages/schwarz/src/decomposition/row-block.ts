import { InputError, within, type Choice, type Communicator, type SparseMatrix, type Traits } from '@schwarzkit/core';
import { checkMatrix } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import { onAllRanks } from '../distributed/context.js';
import { Distribution } from '../distributed/distribution.js';
import { widthOf } from '../distributed/rows.js';
import { traitsOfBlock } from '../distributed/traits.js';
import type { PartitionOptions } from './partitions.js';

/** A block's share of a partition that was made while the matrix was whole. */
export interface RowCut {
  /** What was asked for. */
  readonly subdomains: number;
  readonly partition: Extract<PartitionOptions['partition'], string> | 'given';
  readonly count: number;
  readonly partOf: Int32Array;
  /** The place of each row in an order that keeps neighbours close in memory, where their own does not. */
  readonly placeOf?: Int32Array;
  readonly choices: readonly Choice[];
}

/**
 * One rank's share of a bare linear system. Rank 0 has the first rows, rank 1 the next, and so on; any may have none.
 * Every vector that goes in or comes out has this rank's rows alone.
 */
export interface RowBlock {
  /** This rank's rows, with all the columns of the whole matrix. */
  readonly block: SparseMatrix;
  /** Default: zero. */
  readonly rhs?: Float64Array;
  /** Of the whole matrix. Default: read off the blocks. */
  readonly traits?: Partial<Traits>;
  /** Default: the constant vector. */
  readonly nearNullSpace?: readonly Float64Array[];
  /** Set by `scatterRows`. */
  readonly cut?: RowCut;
}

function checkLength(key: string, { length }: ArrayLike<number>, needed: number, rank: number): void {
  if (length === needed) return;
  const message = `It has ${length} numbers on rank ${rank}, whose rows need ${needed}.`;
  throw new InputError('size-mismatch', { key, message, hint: "Give each rank its own rows' entries, and no others." });
}

/** Throws unless a vector has an entry for each of the block's rows. */
export function checkShare(key: string, vector: ArrayLike<number>, block: SparseMatrix, rank: number): void {
  checkLength(key, vector, widthOf(block) * block.rows, rank);
}

/** Collective. Where the blocks lie in the whole matrix. Blocks that do not make one up are refused on all ranks. */
export function layoutOf({ block, rhs, nearNullSpace }: RowBlock, communicator: Communicator): Distribution {
  const { rank } = communicator;
  collectively(communicator, () => {
    within({ key: `block on rank ${rank}` }, () => checkMatrix(block));
    if (rhs) checkShare('rhs', rhs, block, rank);
    for (const vector of nearNullSpace ?? []) checkLength('nearNullSpace', vector, block.rows, rank);
  });
  const layout = Distribution.of(communicator, block.rows);
  const own = { complex: block.complex, modes: nearNullSpace?.length ?? 0 };
  const { complex, modes } = communicator.broadcast(own);
  collectively(communicator, () => {
    if (block.columns !== layout.total) {
      const message = `The ranks have ${layout.total} rows in all, but rank ${rank} has ${block.columns} columns.`;
      const hint = 'Give each row to one rank, with the column numbers of the whole matrix.';
      throw new InputError('not-square', { key: 'block', message, hint });
    }
    if (own.complex !== complex) {
      const message = `It is ${complex ? 'complex' : 'real'} on rank 0, but not on rank ${rank}.`;
      throw new InputError('size-mismatch', { key: 'block', message, hint: 'Make all blocks complex, or none.' });
    }
    if (own.modes !== modes) {
      const message = `It has ${modes} vectors on rank 0, but ${own.modes} on rank ${rank}.`;
      throw new InputError('size-mismatch', {
        key: 'nearNullSpace',
        message,
        hint: 'Give every rank a share of each.',
      });
    }
  });
  return layout;
}

/** Collective. Checks the blocks, and gives every rank the same traits: those that all were given, or else the matrix's. */
export function surveyRows(
  source: RowBlock,
  communicator: Communicator,
): { layout: Distribution; traits: Pick<Traits, 'symmetric' | 'definite'> } {
  const layout = layoutOf(source, communicator);
  const { block, traits } = source;
  if (!onAllRanks(communicator, traits !== undefined)) return { layout, traits: traitsOfBlock(block, layout) };
  const [symmetric, definite] = [traits?.symmetric, traits?.definite].map((own) => onAllRanks(communicator, !!own));
  return { layout, traits: { symmetric, definite } };
}
