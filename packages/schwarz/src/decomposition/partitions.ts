import { InputError, type Choice, type Communicator, type Mesh, type SparseMatrix } from '@schwarzkit/core';
import { graphOf, partition, reverseCuthillMcKee, type Graph } from '@schwarzkit/graph';
import { boxPartition, cellCount, cellGraph, wholeCellCount } from '@schwarzkit/mesh';
import { collectively } from '@schwarzkit/parallel';
import { bands } from './row-bands.js';
import { partitionInSlabs } from './slabs.js';
import { partsOfPiece } from './pieces.js';

export interface PartitionOptions {
  /** How many parts; for a box also a list, by axis. */
  readonly subdomains?: number | readonly number[];
  /**
   * `auto` cuts a box into boxes where the count allows, and anything else as a graph. `bands` cuts a bare matrix
   * into runs of rows. `rcm` cuts cells or rows into runs in reverse Cuthill-McKee order, and `rcm-odd-even` merges
   * the odd runs into one subdomain and the even ones into another. An array gives the part of each cell, or of each row.
   */
  readonly partition?: 'auto' | 'graph' | 'boxes' | 'bands' | 'rcm' | 'rcm-odd-even' | ArrayLike<number>;
}

export interface Parts {
  readonly count: number;
  readonly partOf: Int32Array;
  /** The rows in an order that keeps neighbours close in memory, where their own does not. */
  readonly order?: Int32Array;
  readonly choices: readonly Choice[];
}

/** How parts become subdomains: by a number of layers, or each to a given ascending set of cells or rows. */
export type Growth = number | readonly Int32Array[];

function refuse(key: string, message: string, hint: string): never {
  throw new InputError('invalid-partition', { key, message, hint });
}

function countOf(subdomains: number | readonly number[] | undefined, items: number, noun: string): number {
  const factors = [subdomains ?? NaN].flat();
  if (!factors.every((factor) => Number.isInteger(factor) && factor > 0)) {
    refuse('subdomains', `Cannot cut into ${String(subdomains)} subdomains.`, 'Give a whole number, at least 1.');
  }
  const count = factors.reduce((product, factor) => product * factor, 1);
  if (count > Math.max(items, 1)) {
    refuse('subdomains', `Cannot cut ${items} ${noun} into ${count} subdomains.`, `Ask for at most ${items}.`);
  }
  return count;
}

function givenParts(given: ArrayLike<number>, items: number, noun: string): Parts {
  const hint = `Give each of the ${items} ${noun} a part, numbered from 0 without gaps.`;
  if (given.length !== items) refuse('partition', `It has ${given.length} entries.`, hint);
  const used = new Uint8Array(items + 1);
  let count = 0;
  for (let i = 0; i < items; i++) {
    if (used[given[i]] === undefined) refuse('partition', `Entry ${i} is ${given[i]}.`, hint);
    used[given[i]] = 1;
    count = Math.max(count, given[i] + 1);
  }
  if (used.indexOf(0) < count) refuse('partition', `Part ${used.indexOf(0)} is empty.`, hint);
  return { count, partOf: Int32Array.from(given), choices: [] };
}

/** One rank does the work, so that only one needs the partitioner's memory. */
function onFirstRank(communicator: Communicator, work: () => Int32Array): Int32Array {
  return communicator.broadcast(collectively(communicator, () => (communicator.rank === 0 ? work() : undefined)));
}

/** Throws what `partitionCells` or `partitionRows` would, short of the work. */
export function checkPartition(
  source: Mesh | Pick<SparseMatrix, 'rows'>,
  { subdomains, partition: how }: PartitionOptions,
): void {
  if (typeof how === 'object') return;
  const isMesh = 'elements' in source;
  if (subdomains !== undefined)
    countOf(subdomains, isMesh ? wholeCellCount(source) : source.rows, isMesh ? 'cells' : 'rows');
  if (isMesh && how === 'bands') refuse('partition', 'Bands are for a bare matrix.', 'Use auto, graph, boxes or rcm.');
  if (how !== 'boxes' && typeof subdomains !== 'object') return;
  if (how !== undefined && how !== 'auto' && how !== 'boxes') {
    refuse('subdomains', `Counts by axis need boxes, not partition: ${how}.`, 'Give one number.');
  }
  const counts = typeof subdomains === 'object' ? [...subdomains] : (subdomains ?? 1);
  if (!isMesh || !boxPartition(source, counts)) {
    const what = isMesh && source.grid ? 'This box' : 'Only a box mesh can be cut into boxes: this input';
    refuse('partition', `${what} cannot be cut into ${[counts].flat().join(' × ')} boxes.`, 'Use partition: graph.');
  }
}

/**
 * A refined mesh is cut as a graph at its first level that has this many cells to a part. That is quicker, and gives the
 * same parts whether the further refinement comes before the cut or after it.
 */
export const CELLS_TO_CUT = 500;

function graphParts(mesh: Mesh, count: number): Int32Array {
  const coarser = mesh.coarser?.mesh;
  if (!coarser || cellCount(coarser) < CELLS_TO_CUT * count) return partition(cellGraph(mesh), count);
  const parents = graphParts(coarser, count);
  return new Int32Array(cellCount(mesh)).map((_, cell) => parents[cell >> mesh.dimension]);
}

/** Collective. The part of each cell. A piece keeps the parts that it came with, unless another number is asked for. */
export function partitionCells(mesh: Mesh, options: PartitionOptions, communicator: Communicator): Parts {
  const { subdomains, partition: how = 'auto' } = options;
  const cells = wholeCellCount(mesh);
  if (mesh.piece) {
    if (typeof how === 'object')
      refuse('partition', 'A piece has its parts already.', 'Give them when cutting the mesh.');
    // Odd and even runs merge, so fewer parts are left than were asked for.
    const wanted = (how === 'rcm-odd-even' ? undefined : subdomains) ?? mesh.piece.whole.parts;
    return partsOfPiece(mesh, mesh.piece, countOf(wanted, cells, 'cells'), communicator);
  }
  if (typeof how === 'object') return givenParts(how, cells, 'cells');
  checkPartition(mesh, options);
  const count = countOf(subdomains, cells, 'cells');
  if (count === 1) return { count, partOf: new Int32Array(cells), choices: [] };
  if (how === 'rcm' || how === 'rcm-odd-even') return orderedBands(() => cellGraph(mesh), count, how, communicator);

  const boxes =
    how === 'graph' ? undefined : boxPartition(mesh, typeof subdomains === 'object' ? [...subdomains] : count);
  const why = mesh.grid
    ? `${count} ${boxes ? 'factors' : 'does not factor'} into near-equal boxes`
    : 'the mesh is no box';
  return {
    count,
    partOf: boxes ?? onFirstRank(communicator, () => graphParts(mesh, count)),
    choices: how === 'auto' ? [{ what: 'partition', value: boxes ? 'boxes' : 'graph', why }] : [],
  };
}

/** Bands in reverse Cuthill-McKee order, in which each touches only the one before and the one after, if thick enough. */
function orderedBands(
  graph: () => Graph,
  count: number,
  how: 'rcm' | 'rcm-odd-even',
  communicator: Communicator,
): Parts {
  const parts = how === 'rcm' ? count : Math.min(count, 2);
  const partOf = onFirstRank(communicator, () => {
    const order = reverseCuthillMcKee(graph());
    const ordered = new Int32Array(order.length);
    bands(order.length, count).forEach((band, k) => (ordered[order[k]] = band % parts));
    return ordered;
  });
  return { count: parts, partOf, choices: [] };
}

export function partitionRows(matrix: SparseMatrix, options: PartitionOptions, communicator: Communicator): Parts {
  const { subdomains, partition: how = 'auto' } = options;
  if (typeof how === 'object') return givenParts(how, matrix.rows, 'rows');
  checkPartition(matrix, options);
  const count = countOf(subdomains, matrix.rows, 'rows');
  if (how === 'rcm' || how === 'rcm-odd-even') return orderedBands(() => graphOf(matrix), count, how, communicator);
  if (how === 'bands' || count === 1) return { count, partOf: bands(matrix.rows, count), choices: [] };
  return partitionInSlabs(matrix, count, communicator);
}
