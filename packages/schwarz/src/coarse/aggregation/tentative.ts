import type { SparseMatrix } from '@schwarzkit/core';
import { partMembers } from '@schwarzkit/graph';
import { inPieces, Lease, type Heap } from '@schwarzkit/linalg';
import type { Level } from '../../decomposition/decomposition.js';
import { Distribution } from '../../distributed/distribution.js';
import { DistributedMatrix } from '../../distributed/matrix.js';
import { blank, trimmed } from '../../distributed/rows.js';
import { withoutRim } from '../../distributed/split.js';
import type { CoarseBasis } from '../coarse-correction.js';
import { orthonormalize } from '../orthonormalize.js';
import type { Aggregates } from './aggregate.js';
import { kernelsOn } from './kernels.js';

/** A rank's block of the tentative prolongation, in the heap, and what the next level should know. */
interface Pieces extends Pick<Level, 'nearNullSpace' | 'nodeStart'> {
  readonly block: SparseMatrix;
}

/** One vector needs only scaling to a root mean square of one on each aggregate, unless it vanishes on some. */
function normalized({ count, aggregateOf }: Aggregates, mode: Float64Array, heap: Heap): Pieces | undefined {
  const { tally, cut } = kernelsOn(heap);
  const { length } = mode;
  return Lease.during(heap, (lease) => {
    const [homes, entries] = [lease.adoptIntegers(aggregateOf).byteOffset, lease.adopt(mode).byteOffset];
    const [norms, members] = [lease.vector(count), lease.integers(count)];
    inPieces(length, (from, to) => tally(homes, entries, norms.byteOffset, members.byteOffset, from, to));
    for (let a = 0; a < count; a++) norms[a] = Math.sqrt(norms[a] / members[a]);
    if (norms.includes(0)) return undefined;
    const block = blank(length, length, { columns: count, complex: false }, heap);
    const record = lease.describe(block);
    inPieces(length, (from, to) => cut(homes, entries, norms.byteOffset, record, from, to));
    return { block: trimmed(block), nearNullSpace: [norms.slice()] };
  });
}

function factorized({ count, aggregateOf }: Aggregates, nearNullSpace: readonly Float64Array[], heap: Heap): Pieces {
  const size = aggregateOf.length;
  const modes = nearNullSpace.length;
  const members = partMembers(
    aggregateOf.map((aggregate) => (aggregate < 0 ? count : aggregate)),
    count + 1,
  );
  const nodeStart = new Int32Array(count + 1);
  const entries = new Float64Array(modes * size);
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

  const columns = nodeStart[count];
  const result = blank(size, entries.length, { columns, complex: false }, heap);
  for (let i = 0, end = 0; i < size; i++) {
    const a = aggregateOf[i];
    for (let j = 0; a >= 0 && j < nodeStart[a + 1] - nodeStart[a]; j++) {
      result.index[end] = nodeStart[a] + j;
      result.values[end++] = entries[modes * i + j];
    }
    result.start[i + 1] = end;
  }
  return {
    block: trimmed(result),
    nearNullSpace: images.map((image) => image.subarray(0, columns)),
    nodeStart: modes > 1 ? nodeStart.filter((at, a) => a === 0 || at > nodeStart[a - 1]) : undefined,
  };
}

/**
 * Collective. The near-null space cut into aggregates, here given by unknown. On each, B = Q R: the columns of Q are
 * the coarse vectors, and R is the near-null space in terms of them.
 */
export function tentativeBasis(
  { matrix, nearNullSpace }: Level,
  aggregates: Aggregates,
): CoarseBasis & { readonly rows: DistributedMatrix } {
  const { context, rowDistribution } = matrix;
  const { block, ...next } =
    (nearNullSpace.length === 1 ? normalized(aggregates, nearNullSpace[0], context.heap) : undefined) ??
    factorized(aggregates, nearNullSpace, context.heap);
  const distribution = Distribution.of(context.communicator, block.columns);
  const rows = new DistributedMatrix(context, withoutRim(block, distribution), rowDistribution, distribution);
  return { rows, distribution, ...next };
}
