import type { SparseMatrix } from '@schwarzkit/core';
import type { Decomposition } from '../decomposition/decomposition.js';
import { Distribution } from '../distributed/distribution.js';
import { concatenate, offsetsOf, positionsWhere } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { blank } from '../distributed/rows.js';
import { Stack } from '../distributed/stack.js';
import type { CoarseBasis } from './coarse-correction.js';
import { orthonormalize } from './orthonormalize.js';

/** Collective. The stack of whole subdomains, rims included. */
export function subdomainStack({ matrix, subdomains }: Decomposition): Stack {
  return new Stack(
    matrix.context,
    matrix.rowDistribution,
    subdomains.map(({ unknowns }) => unknowns),
  );
}

/** Collective. For each subdomain, weights on its unknowns that vanish on the rim and sum to one over all subdomains. */
export function partitionOfUnity(parts: Decomposition): Float64Array[] {
  return subdomainStack(parts).normalize(parts.subdomains.map(({ depth }) => depth));
}

/**
 * Collective. The coarse space spanned by Rᵢᵀ Dᵢ z, for the real vectors z that `vectors` lists for each of this rank's
 * subdomains, with the partition of unity Dᵢ. Vectors that depend on a subdomain's earlier ones are dropped.
 */
export function localBasis(
  parts: Decomposition,
  vectors: readonly (readonly Float64Array[])[],
): CoarseBasis & { readonly rows: SparseMatrix } {
  const { context, rowDistribution } = parts.matrix;
  const weights = partitionOfUnity(parts);
  const nearNull = parts.nearNullSpace.map((vector) => subdomainStack(parts).spread(vector));

  const blocks = parts.subdomains.map(({ unknowns }, s) => {
    const support = positionsWhere(unknowns.length, (k) => weights[s][k] > 0).sort((a, b) => unknowns[a] - unknowns[b]);
    const weighted = (z: Float64Array): Float64Array => Float64Array.from(support, (k) => weights[s][k] * z[k]);
    const q = concatenate(Float64Array, vectors[s].map(weighted));
    const count = orthonormalize(q, support.length, vectors[s].length, new Float64Array(vectors[s].length ** 2));
    // The coefficients with which this subdomain's vectors come closest to each near-null vector.
    const images = nearNull.map((vector) => {
      const target = weighted(vector[s]);
      const along = (j: number): number => target.reduce((sum, t, k) => sum + t * q[j * target.length + k], 0);
      return Float64Array.from({ length: count }, (_, j) => along(j) / target.length);
    });
    return { columns: support.map((k) => unknowns[k]), q, count, images };
  });

  const nodeStart = offsetsOf(blocks.map(({ count }) => count));
  const distribution = Distribution.of(context.communicator, nodeStart[blocks.length]);
  const entries = blocks.reduce((sum, { columns, count }) => sum + count * columns.length, 0);
  const transposed = blank(distribution.size, entries, { columns: rowDistribution.total, complex: false });
  blocks.forEach(({ columns, q, count }, s) => {
    transposed.values.set(q.subarray(0, count * columns.length), transposed.start[nodeStart[s]]);
    for (let row = nodeStart[s]; row < nodeStart[s + 1]; row++) {
      transposed.index.set(columns, transposed.start[row]);
      transposed.start[row + 1] = transposed.start[row] + columns.length;
    }
  });

  return {
    rows: new DistributedMatrix(context, transposed, distribution, rowDistribution).adjoint().rows(),
    distribution,
    nodeStart: nodeStart.filter((start, s) => s === 0 || start > nodeStart[s - 1]),
    nearNullSpace: nearNull.map((_, v) =>
      concatenate(
        Float64Array,
        blocks.map(({ images }) => images[v]),
      ),
    ),
  };
}
