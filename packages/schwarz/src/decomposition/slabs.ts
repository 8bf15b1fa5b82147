// A large matrix is cut in two stages, so that the ranks can share the work: into a few slabs, and each slab into parts.
import type { Communicator, SparseMatrix } from '@schwarzkit/core';
import { graphOf, partition, subgraph } from '@schwarzkit/graph';
import { collectively } from '@schwarzkit/parallel';
import { range } from '../distributed/indices.js';
import { rankOfPart } from './numbering.js';
import type { Parts } from './partitions.js';
import { breadthFirst, cutShare } from './row-bands.js';

const SMALLEST_SLAB = 200_000;
/** Runs of rows will do for slabs if they couple through no more than this share of the entries. */
const CLEAN_CUT = 0.01;

/** A power of two that leaves a slab at least as thick as its parts, even in three dimensions. */
function slabCount(rows: number, parts: number): number {
  return 2 ** Math.max(0, Math.floor(Math.log2(Math.min(rows / SMALLEST_SLAB, Math.cbrt(parts)))));
}

/** Collective. Cuts the graph of a matrix into `count` parts, which do not depend on the number of ranks. */
export function partitionInSlabs(matrix: SparseMatrix, count: number, communicator: Communicator): Parts {
  const { rows, start, index } = matrix;
  const slabs = slabCount(rows, count);
  const order = slabs > 1 && cutShare(matrix, slabs) > CLEAN_CUT ? breadthFirst(matrix) : undefined;
  const firstPart = (slab: number): number => Math.ceil((slab * count) / slabs);
  const firstRow = (slab: number): number => Math.ceil((firstPart(slab) * rows) / count);
  const pattern = { start, index };

  function cut(slab: number): Int32Array {
    const [from, to] = [firstRow(slab), firstRow(slab + 1)];
    const block = slabs === 1 ? matrix : subgraph(pattern, order?.subarray(from, to) ?? range(to - from, from));
    return partition(graphOf(block), firstPart(slab + 1) - firstPart(slab));
  }

  const own = range(slabs).filter((slab) => rankOfPart(slab, slabs, communicator.size) === communicator.rank);
  const cuts = communicator.allGather(collectively(communicator, () => Array.from(own, cut))).flat();
  const partOf = new Int32Array(rows);
  cuts.forEach((within, slab) => place(within, firstPart(slab), firstRow(slab), order, partOf));
  const why = 'the given numbering keeps neighbours far apart';
  return { count, partOf, order, choices: order ? [{ what: 'ordering', value: 'breadth-first', why }] : [] };
}

function place(within: Int32Array, part: number, row: number, order: Int32Array | undefined, partOf: Int32Array): void {
  for (let k = 0; k < within.length; k++) partOf[order ? order[row + k] : row + k] = part + within[k];
}
