import type { SparseMatrix } from '@schwarzkit/core';
import { inPieces, Lease } from '@schwarzkit/linalg';
import type { Level } from '../../decomposition/decomposition.js';
import { bordered } from '../../distributed/border.js';
import { DistributedMatrix } from '../../distributed/matrix.js';
import { splitProduct } from '../../distributed/products.js';
import { realPart } from '../../distributed/rows.js';
import { kernelsOn } from './kernels.js';

const POWER_STEPS = 8;
/** Row sums overstate ρ by about a quarter on meshes and on coarse levels, so 4 / 3 grows by as much. */
const ROW_DAMPING = 5 / 3;

/** Fills in D⁻¹, and a rough vector that is the same whichever rank owns an entry. */
function seed(matrix: DistributedMatrix, inverse: Float64Array, x: Float64Array): void {
  const { rows, start, index, values } = realPart(matrix.inner);
  const { first } = matrix.rowDistribution;
  const { width } = matrix.context;
  for (let i = 0; i < rows; i++) {
    let k = start[i];
    while (k < start[i + 1] && index[k] !== i) k++;
    if (k === start[i + 1] || values[k] === 0) continue;
    const hash = Math.imul(first + i + 1, 0x9e3779b1);
    for (let c = width * i; c < width * (i + 1); c++) {
      inverse[c] = 1 / values[k];
      x[c] = (Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) / 2 ** 31) * Math.sqrt(Math.abs(inverse[c]));
    }
  }
}

/** The spectral radius of D⁻¹A by a few power steps. They approach it from below, hence the margin. */
function jacobiRadius(matrix: DistributedMatrix): number {
  const { ops, vector, heap } = matrix.context;
  const [inverse, x, y] = [vector(matrix.size), vector(matrix.size), vector(matrix.size)];
  seed(matrix, inverse, x);
  let radius = 0;
  for (let step = 0; step < POWER_STEPS; step++) {
    matrix.apply(x, y);
    const energy = step === POWER_STEPS - 1 ? ops.dot(x, y) : 0;
    ops.pointwise(inverse, y, x);
    if (energy !== 0) radius = ops.dot(x, y) / energy;
  }
  for (const work of [inverse, x, y]) heap.release(work);
  return 1.1 * radius;
}

/**
 * Collective. P = (I − ω D⁻¹A) P̂ with ω = 4 / (3 ρ(D⁻¹A)), which lowers the energy of the piecewise vectors P̂.
 * A scalar problem takes Gershgorin's bound for ρ, row by row, which saves the power steps.
 * Weak couplings are left out, or P would spread along directions in which the aggregates do not.
 */
export function smoothed(
  { matrix, nodeStart }: Level,
  tentative: DistributedMatrix,
  threshold: number,
): DistributedMatrix {
  const { context, rowDistribution, size } = matrix;
  const [damping, radius] = nodeStart
    ? [4 / 3, Math.max(1, jacobiRadius(matrix) || Infinity)]
    : [ROW_DAMPING, Infinity];
  // Dropping entries keeps constants in the range, but not the rotations of a system.
  const dropped = nodeStart ? 0 : threshold;
  const rows = Lease.during(context.heap, (lease) => {
    const { inner, border, ghosts } = bordered(matrix, lease);
    const emptied = (part: SparseMatrix): SparseMatrix => ({ ...part, values: lease.vector(part.values.length) });
    const step = { inner: emptied(inner), border: border && emptied(border), ghosts };
    const [source, target] = [lease.describe(inner, border), lease.describe(step.inner, step.border)];
    const { jacobi } = kernelsOn(context.heap);
    inPieces(size, (from, to) => jacobi(source, dropped, damping, radius, target, from, to));
    return splitProduct(lease, step, tentative);
  });
  return new DistributedMatrix(context, rows, rowDistribution, tentative.columnDistribution);
}
