import type { SparseMatrix } from '@schwarzkit/core';
import { diagonal } from '@schwarzkit/linalg';
import { reduce } from '../../distributed/context.js';
import { DistributedMatrix } from '../../distributed/matrix.js';
import { blank, realPart } from '../../distributed/rows.js';

const POWER_STEPS = 8;

/** The spectral radius of D⁻¹A by a few power steps. They approach it from below, hence the margin. */
function jacobiRadius(matrix: DistributedMatrix): number {
  const { ops, vector, heap, width } = matrix.context;
  const [inverse, x, y] = [vector(matrix.size), vector(matrix.size), vector(matrix.size)];
  const d = diagonal(realPart(matrix.inner));
  for (let k = 0; k < x.length; k++) {
    const i = Math.floor(k / width);
    inverse[k] = d[i] === 0 ? 0 : 1 / d[i];
    // Rough, and the same whichever rank owns the entry.
    const hash = Math.imul(matrix.rowDistribution.first + i + 1, 0x9e3779b1);
    x[k] = (Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) / 2 ** 31) * Math.sqrt(Math.abs(inverse[k]));
  }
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

/** Rows of D⁻¹A, with couplings below `threshold` times the row's strongest moved to the diagonal. */
function filteredJacobi(rows: SparseMatrix, first: number, threshold: number): { rows: SparseMatrix; bound: number } {
  const { start, index, values } = blank(rows.rows, rows.start[rows.rows] + rows.rows, rows);
  let end = 0;
  let bound = 0;
  for (let i = 0; i < rows.rows; i++) {
    let pivot = 0;
    let strongest = 0;
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      if (rows.index[k] === first + i) pivot = rows.values[k];
      else strongest = Math.max(strongest, Math.abs(rows.values[k]));
    }
    let lumped = 0;
    let diagonalAt = -1;
    for (let k = rows.start[i]; k < rows.start[i + 1] && pivot !== 0; k++) {
      if (rows.index[k] === first + i) diagonalAt = end;
      else if (Math.abs(rows.values[k]) < threshold * strongest) {
        lumped += rows.values[k];
        continue;
      }
      index[end] = rows.index[k];
      values[end++] = rows.values[k] / pivot;
    }
    if (pivot === 0) index[end++] = first + i;
    else values[diagonalAt] += lumped / pivot;
    start[i + 1] = end;
    let sum = 0;
    for (let k = start[i]; k < end; k++) sum += Math.abs(values[k]);
    bound = Math.max(bound, sum);
  }
  return { rows: { ...rows, start, index: index.subarray(0, end), values: values.subarray(0, end) }, bound };
}

/**
 * Collective. P = (I − ω D⁻¹A) P̂ with ω = 4 / (3 ρ(D⁻¹A)), which lowers the energy of the piecewise vectors P̂.
 * Weak couplings are left out, or P would spread along directions in which the aggregates do not.
 */
export function smoothed(matrix: DistributedMatrix, tentative: SparseMatrix, threshold: number): SparseMatrix {
  const { context, rowDistribution } = matrix;
  const { rows, bound } = filteredJacobi(realPart(matrix.rows()), rowDistribution.first, threshold);
  const gershgorin = reduce(context.communicator, bound, 'max');
  const radius = Math.max(1, Math.min(gershgorin, jacobiRadius(matrix) || gershgorin));
  const omega = 4 / (3 * radius);
  for (let i = 0; i < rows.rows; i++) {
    for (let k = rows.start[i]; k < rows.start[i + 1]; k++) {
      rows.values[k] = Number(rows.index[k] === rowDistribution.first + i) - omega * rows.values[k];
    }
  }
  return new DistributedMatrix(context, rows, rowDistribution).times(tentative);
}
