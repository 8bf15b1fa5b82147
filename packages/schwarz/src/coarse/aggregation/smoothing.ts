import type { SparseMatrix } from '@schwarzkit/core';
import { reduce } from '../../distributed/context.js';
import { DistributedMatrix } from '../../distributed/matrix.js';
import { splitProduct } from '../../distributed/products.js';
import { blank, realPart, releaseMatrix, trimmed } from '../../distributed/rows.js';

const POWER_STEPS = 8;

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
 * Fills `result` with rows of D⁻¹A, whose couplings below `threshold` times the row's strongest are moved to the
 * diagonal. That is in column `diagonals[i]`, or i, and is put first in its row. Returns Gershgorin's bound.
 */
function filterJacobi(source: SparseMatrix, threshold: number, result: SparseMatrix, diagonals?: Int32Array): number {
  const { rows, start: oldStart, index: oldIndex, values: oldValues } = source;
  const { start, index, values } = result;
  let bound = 0;
  for (let i = 0, end = 0; i < rows; i++) {
    const own = diagonals ? diagonals[i] : i;
    const to = oldStart[i + 1];
    let pivot = 0;
    let strongest = 0;
    for (let k = oldStart[i]; k < to; k++) {
      if (oldIndex[k] === own) pivot = oldValues[k];
      else if (Math.abs(oldValues[k]) > strongest) strongest = Math.abs(oldValues[k]);
    }
    const head = end++;
    const inverse = 1 / pivot;
    let lumped = 0;
    let sum = 0;
    for (let k = oldStart[i]; k < to && pivot !== 0; k++) {
      const value = oldValues[k] * inverse;
      if (oldIndex[k] === own || Math.abs(oldValues[k]) < threshold * strongest) lumped += value;
      else {
        index[end] = oldIndex[k];
        values[end++] = value;
        sum += Math.abs(value);
      }
    }
    index[head] = own;
    values[head] = lumped;
    start[i + 1] = end;
    if (sum + Math.abs(lumped) > bound) bound = sum + Math.abs(lumped);
  }
  return bound;
}

/** J becomes I − ω J. */
function damp({ rows, start, values }: SparseMatrix, omega: number): void {
  for (let i = 0; i < rows; i++) {
    for (let k = start[i], end = start[i + 1]; k < end; k++) values[k] *= -omega;
    values[start[i]] += 1;
  }
}

/**
 * Collective. P = (I − ω D⁻¹A) P̂ with ω = 4 / (3 ρ(D⁻¹A)), which lowers the energy of the piecewise vectors P̂.
 * Weak couplings are left out, or P would spread along directions in which the aggregates do not.
 */
export function smoothed(
  matrix: DistributedMatrix,
  tentative: DistributedMatrix,
  threshold: number,
): DistributedMatrix {
  const { context, rowDistribution, rimRows } = matrix;
  const estimate = jacobiRadius(matrix);
  const sources = [matrix.inner, matrix.rowsAt(rimRows)].map(realPart);
  const [inner, rim] = sources.map((rows) => blank(rows.rows, rows.index.length + rows.rows, rows, context.heap));
  const diagonals = rimRows.map((row) => rowDistribution.first + row);
  const bound = Math.max(
    filterJacobi(sources[0], threshold, inner),
    filterJacobi(sources[1], threshold, rim, diagonals),
  );
  const gershgorin = reduce(context.communicator, bound, 'max');
  const radius = Math.max(1, Math.min(gershgorin, estimate || gershgorin));
  for (const rows of [inner, rim]) damp(rows, 4 / (3 * radius));
  const product = splitProduct(trimmed(inner), { rows: rimRows, entries: trimmed(rim) }, tentative);
  for (const rows of [inner, rim]) releaseMatrix(context.heap, rows);
  return new DistributedMatrix(context, product, rowDistribution, tentative.columnDistribution);
}
