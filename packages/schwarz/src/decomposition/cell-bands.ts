import type { DiscreteProblem, LocalSystem, SparseMatrix } from '@schwarzkit/core';
import { cellCount } from '@schwarzkit/mesh';
import { collectively } from '@schwarzkit/parallel';
import type { Context } from '../distributed/context.js';
import { lowerBound, pick } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { widthOf } from '../distributed/rows.js';
import { nodesOf } from './cell-system.js';
import type { DistributedSystem } from './decomposition.js';
import { numberByRank } from './numbering.js';

/**
 * The greatest share of the cells that may lie in several bands, and so be assembled more than once. Partitioning takes
 * about as long as assembling, so it earns its time only through a much smaller halo.
 */
const STRADDLING = 0.15;

/** The rank of each unknown, in equal runs that keep the components of a node together. */
function runs({ size, components }: DiscreteProblem, ranks: number): Int32Array {
  const ownerOf = new Int32Array(size);
  for (let rank = 1; rank < ranks; rank++) {
    let cut = Math.ceil((rank * size) / ranks);
    while (components && cut < size && components[cut] > components[cut - 1]) cut++;
    ownerOf.fill(rank, cut);
  }
  return ownerOf;
}

/** The cells that touch a rank's band, the lowest band of each cell, and how many cells are in several. */
function sortCells(
  { cellUnknowns: { start, index } }: DiscreteProblem,
  ownerOf: Int32Array,
  rank: number,
): { cells: Int32Array; partOf: Int32Array; straddling: number } {
  const partOf = new Int32Array(start.length - 1);
  const cells = new Int32Array(partOf.length);
  let count = 0;
  let straddling = 0;
  for (let cell = 0; cell < partOf.length; cell++) {
    if (start[cell] === start[cell + 1]) continue;
    let lowest = ownerOf[index[start[cell]]];
    let mine = lowest === rank;
    let several = false;
    for (let k = start[cell] + 1, end = start[cell + 1]; k < end; k++) {
      const owner = ownerOf[index[k]];
      if (owner === lowest) continue;
      several = true;
      mine ||= owner === rank;
      lowest = Math.min(lowest, owner);
    }
    partOf[cell] = lowest;
    if (mine) cells[count++] = cell;
    if (several) straddling++;
  }
  return { cells: cells.subarray(0, count), partOf, straddling };
}

/** A run of the rows of a patch, with the whole system's column numbers. */
function bandOf(
  patch: LocalSystem,
  first: number,
  rows: number,
  columns: number,
): { matrix: SparseMatrix; rhs: Float64Array } {
  const { unknowns, matrix, rhs } = patch;
  if (rows === columns) return patch;
  const width = widthOf(matrix);
  const from = lowerBound(unknowns, first);
  const [begin, end] = [matrix.start[from], matrix.start[from + rows]];
  const start = matrix.start.slice(from, from + rows + 1);
  for (let i = 0; i <= rows; i++) start[i] -= begin;
  const index = pick(unknowns, matrix.index.subarray(begin, end));
  const values = matrix.values.subarray(width * begin, width * end);
  return {
    matrix: { ...matrix, rows, columns, start, index, values },
    rhs: rhs.slice(width * from, width * (from + rows)),
  };
}

/**
 * Collective. Gives each rank a run of the unknowns, if their numbers follow the mesh closely enough for that to be a
 * good partition. It then takes no graph, and no row is renumbered.
 */
export function distributeBands(context: Context, problem: DiscreteProblem): DistributedSystem | undefined {
  const { communicator } = context;
  const ownerOf = runs(problem, communicator.size);
  const { cells, partOf, straddling } =
    communicator.size > 1
      ? sortCells(problem, ownerOf, communicator.rank)
      : { cells: undefined, partOf: new Int32Array(cellCount(problem.mesh)), straddling: 0 };
  if (straddling > STRADDLING * partOf.length) return undefined;

  const { distribution, owned, share, gather } = numberByRank(context, ownerOf, communicator.size);
  let assemblySeconds = 0;
  const patch = collectively(communicator, () => {
    const began = performance.now();
    const assembled = problem.assemble(cells);
    assemblySeconds = (performance.now() - began) / 1000;
    return assembled;
  });
  const { matrix, rhs } = bandOf(patch, distribution.first, distribution.size, distribution.total);
  return {
    matrix: new DistributedMatrix(context, matrix, distribution, distribution, problem.traits),
    rhs,
    nearNullSpace: problem.nearNullSpace().map((vector) => pick(vector, owned)),
    nodeStart: nodesOf(problem, owned),
    discretized: { problem, unknowns: owned },
    problem,
    partOf,
    assemblySeconds,
    choices: [],
    share,
    gather,
    dispose: context.dispose,
  };
}
