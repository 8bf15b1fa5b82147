import { partMembers } from '@schwarzkit/graph';
import type { Level } from '../../decomposition/decomposition.js';
import { Distribution } from '../../distributed/distribution.js';
import { blank } from '../../distributed/rows.js';
import type { CoarseBasis } from '../coarse-correction.js';
import { orthonormalize } from '../orthonormalize.js';
import type { Aggregates } from './aggregate.js';

/**
 * Collective. The near-null space cut into aggregates, here given by unknown. On each, B = Q R: the columns of Q are
 * the coarse vectors, and R is the near-null space in terms of them.
 */
export function tentativeBasis({ matrix, nearNullSpace }: Level, { count, aggregateOf }: Aggregates): CoarseBasis {
  const modes = nearNullSpace.length;
  const members = partMembers(
    aggregateOf.map((aggregate) => (aggregate < 0 ? count : aggregate)),
    count + 1,
  );
  const nodeStart = new Int32Array(count + 1);
  const entries = new Float64Array(modes * matrix.size);
  const images = nearNullSpace.map(() => new Float64Array(modes * count));
  const factor = new Float64Array(modes * modes);
  let block = new Float64Array(0);

  for (let a = 0; a < count; a++) {
    const first = members.start[a];
    const length = members.start[a + 1] - first;
    if (block.length < modes * length) block = new Float64Array(2 * modes * length);
    for (let v = 0; v < modes; v++) {
      for (let k = 0; k < length; k++) block[v * length + k] = nearNullSpace[v][members.index[first + k]];
    }
    const rank = orthonormalize(block, length, modes, factor);
    nodeStart[a + 1] = nodeStart[a] + rank;
    for (let j = 0; j < rank; j++) {
      for (let k = 0; k < length; k++) entries[modes * members.index[first + k] + j] = block[j * length + k];
      for (let v = 0; v < modes; v++) images[v][nodeStart[a] + j] = factor[j * modes + v];
    }
  }

  const distribution = Distribution.of(matrix.context.communicator, nodeStart[count]);
  const { start, index } = blank(matrix.size, entries.length, { columns: 0, complex: false });
  let end = 0;
  for (let i = 0; i < matrix.size; i++) {
    const a = aggregateOf[i];
    for (let j = 0; a >= 0 && j < nodeStart[a + 1] - nodeStart[a]; j++) {
      index[end] = distribution.first + nodeStart[a] + j;
      entries[end++] = entries[modes * i + j];
    }
    start[i + 1] = end;
  }
  return {
    rows: {
      rows: matrix.size,
      columns: distribution.total,
      complex: false,
      start,
      index: index.subarray(0, end),
      values: entries.subarray(0, end),
    },
    distribution,
    nearNullSpace: images.map((image) => image.subarray(0, distribution.size)),
    nodeStart: modes > 1 ? nodeStart.filter((at, a) => a === 0 || at > nodeStart[a - 1]) : undefined,
  };
}
