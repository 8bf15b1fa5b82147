import { colour, graphOf } from '@schwarzkit/graph';
import { Distribution } from '../distributed/distribution.js';
import { concatenate, offsetsOf } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { stackRows } from '../distributed/rows.js';

/**
 * Collective. Colours sets of unknowns so that the matrix couples no two of a colour: they can then be solved at once,
 * and the sweep is still a sequential one. Sets i and j meet where S A Sᵀ has an entry, row i of S marking set i.
 */
export function colourSets(
  matrix: DistributedMatrix,
  sets: readonly Int32Array[],
): { count: number; colourOf: Int32Array } {
  const { context, rowDistribution } = matrix;
  const ids = Distribution.of(context.communicator, sets.length);
  const index = concatenate(
    Int32Array,
    sets.map((set) => set.toSorted()),
  );
  const rows = {
    rows: sets.length,
    columns: rowDistribution.total,
    start: offsetsOf(sets.map((set) => set.length)),
    index,
    values: new Float64Array(index.length).fill(1),
    complex: false,
  };
  const marks = new DistributedMatrix(context, rows, ids, rowDistribution);
  const meetings = marks.times(matrix.times(marks.adjoint().rows()));
  const { count, colourOf } = colour(graphOf(stackRows(context.communicator.allGather(meetings), meetings)));
  return { count, colourOf: colourOf.subarray(ids.first, ids.first + ids.size) };
}
