// A problem on one rank's piece of a mesh. Its vectors are the piece's own, with the ghosts filled.
import {
  InputError,
  type Communicator,
  type DiscreteProblem,
  type Mesh,
  type Piece,
  type SparseMatrix,
} from '@schwarzkit/core';
import { partition, subgraph } from '@schwarzkit/graph';
import { cellGraph, ownCells, sharedCells, sharedEntries } from '@schwarzkit/mesh';
import { collectively } from '@schwarzkit/parallel';
import { reduce, type Context } from '../distributed/context.js';
import { Distribution } from '../distributed/distribution.js';
import { pick, positionsWhere, range } from '../distributed/indices.js';
import { pickRows, relabelColumns } from '../distributed/rows.js';
import type { Numbering } from './numbering.js';
import type { Parts } from './partitions.js';

/** The unknowns of a problem, or of the whole that it is a piece of. For a piece it is collective. */
export function wholeSize(problem: DiscreteProblem, communicator: Communicator): number {
  const { mesh, size } = problem;
  if (!mesh.piece) return size;
  return sharedEntries(mesh, problem.cellUnknowns, size, communicator).offsets[communicator.size];
}

/** The traits of a problem, or those that hold on all the pieces. For a piece it is collective. */
export function wholeTraits(problem: DiscreteProblem, communicator: Communicator): DiscreteProblem['traits'] {
  if (!problem.mesh.piece) return problem.traits;
  const { symmetric, definite } = collectively(communicator, () => problem.traits);
  const holds = Float64Array.of(Number(symmetric), Number(definite));
  communicator.allReduce(holds, 'min');
  return { symmetric: holds[0] === 1, definite: holds[1] === 1 };
}

/** Collective. Numbers the unknowns of the pieces as `numberByRank` would those of the whole. */
export function numberPiece(
  { communicator, width }: Context,
  { mesh, cellUnknowns, size }: DiscreteProblem,
): Numbering {
  const { owned, numbers, offsets, fill } = sharedEntries(mesh, cellUnknowns, size, communicator);
  const total = offsets[communicator.size];
  if (total >= 2 ** 31) {
    const message = `The system has ${total.toPrecision(3)} unknowns, too many for 32-bit indices.`;
    throw new InputError('system-too-large', { message, hint: 'Use a coarser mesh, or a lower degree.' });
  }
  return {
    distribution: new Distribution(communicator, Int32Array.from(offsets)),
    unchanged: false,
    renumber: new Int32Array(numbers),
    owned,
    share: (values) => pick(values, owned, width),
    gather(share) {
      const values = new Float64Array(width * size);
      for (let k = 0; k < owned.length; k++) {
        for (let c = 0; c < width; c++) values[width * owned[k] + c] = share[width * k + c];
      }
      fill(values, width);
      return values;
    },
  };
}

/** The rows that a rank owns of a matrix on its piece, and the maps between the piece's vectors and those rows'. */
export interface PieceRows extends Pick<Numbering, 'gather'> {
  /** With the columns of the whole. */
  readonly block: SparseMatrix;
  /** `width` numbers to a row. Default: as the matrix has. */
  share(values: Float64Array, width?: number): Float64Array;
}

/** Collective. `matrix` is on the unknowns `kept` of a problem on a piece; by default, on all. */
export function rowsOfPiece(
  { mesh, cellUnknowns, size }: DiscreteProblem,
  matrix: SparseMatrix,
  communicator: Communicator,
  kept: Int32Array = range(size),
): PieceRows {
  const { owned, fill } = sharedEntries(mesh, cellUnknowns, size, communicator);
  const isOwned = new Uint8Array(size);
  for (const unknown of owned) isOwned[unknown] = 1;
  const rows = positionsWhere(kept.length, (row) => isOwned[kept[row]] === 1);
  const width = matrix.complex ? 2 : 1;
  function spread(share: Float64Array, count: number, missing: number): Float64Array {
    const values = new Float64Array(count * size).fill(missing);
    for (let k = 0; k < rows.length; k++) {
      for (let c = 0; c < count; c++) values[count * kept[rows[k]] + c] = share[count * k + c];
    }
    fill(values, count);
    return pick(values, kept, count);
  }
  const { first, total } = Distribution.of(communicator, rows.length);
  const numbers = spread(
    Float64Array.from(rows, (_, k) => first + k),
    1,
    -1,
  );
  return {
    block: relabelColumns(pickRows(matrix, rows), total, (column) => numbers[column]),
    share: (values, count = width) => pick(values, rows, count),
    gather: (share) => spread(share, width, 0),
  };
}

/** Throws unless a piece has the ghosts for parts that grow by so many layers. */
export function checkGhosts({ layers }: Piece, overlap: number): void {
  if (overlap < layers) return;
  throw new InputError('invalid-option', {
    key: 'overlap',
    message: `It is ${overlap}, but the pieces of the mesh have only ${layers} layers of ghosts.`,
    hint: `Cut them with ${overlap + 1}.`,
  });
}

/** Collective. The parts that a piece came with, if there are `wanted` of them. If not, each rank cuts its cells anew. */
export function partsOfPiece(mesh: Mesh, piece: Piece, wanted: number, communicator: Communicator): Parts {
  if (wanted === piece.whole.parts) return { count: wanted, partOf: piece.parts, choices: [] };
  const own = ownCells(mesh);
  const before = communicator
    .allGather(own.length)
    .slice(0, communicator.rank)
    .reduce((sum, cells) => sum + cells, 0);
  const edge = (cells: number): number => Math.round((wanted * cells) / piece.whole.cells);
  const here = Math.min(own.length, Math.max(1, edge(before + own.length) - edge(before)));
  const { first } = Distribution.of(communicator, here);
  const parts = new Float64Array(piece.parts.length).fill(first);
  collectively(communicator, () => {
    if (here > 1) partition(subgraph(cellGraph(mesh), own), here).forEach((part, k) => (parts[own[k]] += part));
  });
  sharedCells(mesh, communicator).fill(parts);
  const count = reduce(communicator, here, 'sum');
  const why = `the pieces came in ${piece.whole.parts} parts, so each rank cut its own cells, into ${count} in all`;
  return { count, partOf: new Int32Array(parts), choices: [{ what: 'partition', value: 'graph', why }] };
}
