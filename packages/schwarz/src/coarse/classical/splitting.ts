// Source: Ruge and Stüben, "Algebraic multigrid", 1987, the first pass of their coarsening.
import { inPieces, kernelLoader, Lease, PIECE } from '@schwarzkit/linalg';
import { binary, type Kernels } from '../../kernels/splitting.generated.js';
import type { Strength } from '../strength.js';

const kernelsOn = /* @__PURE__ */ kernelLoader<Kernels>(binary);

export interface Splitting {
  readonly count: number;
  /** Each coarse unknown's number, and −1 for the rest. */
  readonly coarseOf: Int32Array;
}

/**
 * Chooses coarse unknowns so that each other one depends strongly on one of them, or on nothing at all. The next is
 * always that on which most depend, counting fine ones twice.
 */
export function splitting({ lease, rows, matrix, scale: { byteOffset: scale } }: Strength): Splitting {
  const kernels = kernelsOn(lease.heap);
  const coarseOf = lease.integers(rows);
  return Lease.during(lease.heap, (scratch) => {
    const starts = scratch.integers(rows + 2);
    const cursor = starts.byteOffset;
    let [largest, count] = [0, 0];
    inPieces(rows, (from, to) => kernels.countDependents(matrix, scale, cursor, from, to));
    inPieces(rows, (from, to) => (largest = kernels.accumulate(cursor, largest, from, to)));
    const list = scratch.integers(starts[rows + 1]).byteOffset;
    inPieces(rows, (from, to) => kernels.listDependents(matrix, scale, cursor, list, from, to));
    const rings = 2 * largest + 1;
    const nodes = scratch.integers(4 * (rows + rings)).byteOffset;
    const heads = nodes + 16 * rows;
    kernels.emptyRings(heads, rings);
    inPieces(rows, (from, to) => kernels.enqueue(scale, cursor, nodes, heads, from, to));
    while (kernels.decide(matrix, scale, cursor, list, nodes, PIECE));
    inPieces(rows, (from, to) => (count = kernels.numberCoarse(nodes, coarseOf.byteOffset, count, from, to)));
    return { count, coarseOf };
  });
}
