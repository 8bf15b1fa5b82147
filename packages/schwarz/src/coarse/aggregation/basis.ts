import { Lease } from '@schwarzkit/linalg';
import { bordered } from '../../distributed/border.js';
import type { Level } from '../../decomposition/decomposition.js';
import { realPart, releaseMatrix } from '../../distributed/rows.js';
import type { CoarseBasis } from '../coarse-correction.js';
import type { CoarseSpace } from '../coarse-space.js';
import { aggregate, nodeCouplings, type Aggregates } from './aggregate.js';
import { smoothed } from './smoothing.js';
import { tentativeBasis } from './tentative.js';

export interface AggregationOptions {
  /** The share of a row's strongest coupling that another must reach to count. Default: 0.1. */
  readonly threshold?: number;
}

function aggregateUnknowns(lease: Lease, { matrix, nodeStart }: Level, threshold: number): Aggregates {
  const block = matrix.residentInner();
  if (!nodeStart) return aggregate(lease, bordered(matrix, lease), threshold);
  const nodes = aggregate(lease, { inner: nodeCouplings(realPart(block), nodeStart) }, threshold);
  const aggregateOf = new Int32Array(matrix.size);
  nodes.aggregateOf.forEach((own, node) => aggregateOf.fill(own, nodeStart[node], nodeStart[node + 1]));
  return { count: nodes.count, aggregateOf };
}

/**
 * Collective. Smoothed aggregation on any level; each rank aggregates its own unknowns. A nonsymmetric matrix keeps
 * the piecewise vectors, since smoothing them along a flow can make the coarse matrix unstable.
 */
export function aggregationBasis(level: Level, { threshold = 0.1 }: AggregationOptions = {}): CoarseBasis {
  const basis = Lease.during(level.matrix.workspace, (lease) =>
    tentativeBasis(level, aggregateUnknowns(lease, level, threshold)),
  );
  if (!level.matrix.traits.symmetric) return basis;
  const rows = smoothed(level, basis.rows, threshold);
  releaseMatrix(level.matrix.workspace, basis.rows.inner);
  return { ...basis, rows };
}

/** A coarse space from the matrix alone, by smoothed aggregation. It is about a tenth of the system's size. */
export function aggregation(options: AggregationOptions = {}): CoarseSpace {
  return { basis: (parts) => aggregationBasis(parts, options) };
}
