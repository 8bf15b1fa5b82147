import type { SparseMatrix } from '@schwarzkit/core';
import type { Analysis } from './analysis.js';
import { invert } from './elimination-tree.js';
import type { FactorMethod } from './factors.js';
import type { ArrayGroup } from './heap-arrays.js';
import type { Scaling } from './scaling.js';

/** Everything that is settled before the arithmetic starts. */
export interface Task {
  readonly matrix: SparseMatrix;
  readonly analysis: Analysis;
  readonly method: FactorMethod;
  readonly hermitian: boolean;
  readonly scaling?: Scaling;
  /** No entry of L will exceed its reciprocal. */
  readonly threshold: number;
}

/** Scales the entries of A, and sorts them by the supernode that assembles them. */
export function sortEntries(
  { matrix, analysis, scaling, method }: Task,
  rowOrder: Int32Array,
  work: ArrayGroup,
): { first: Int32Array; places: number; values: number } {
  const { rows: n, start, index, values, complex } = matrix;
  const { position, supernodeOf, childCount } = analysis;
  const lower = method !== 'lu';
  const rowPosition = invert(rowOrder);
  const first = new Int32Array(childCount.length + 2);
  for (let row = 0; row < n; row++) {
    for (let e = start[row], i = rowPosition[row]; e < start[row + 1]; e++) {
      const j = position[index[e]];
      if (j <= i || !lower) first[supernodeOf[Math.min(i, j)] + 2]++;
    }
  }
  for (let s = 2; s < first.length; s++) first[s] += first[s - 1];
  const count = first[first.length - 1];
  const places = work.integers(2 * count).array;
  const sorted = work.numbers(complex ? 2 * count : count).array;
  for (let row = 0; row < n; row++) {
    const rowScale = scaling ? scaling.rows[row] : 1;
    for (let e = start[row], i = rowPosition[row]; e < start[row + 1]; e++) {
      const j = position[index[e]];
      if (j > i && lower) continue;
      const at = first[supernodeOf[Math.min(i, j)] + 1]++;
      const columnScale = scaling ? scaling.columns[index[e]] : 1;
      places[2 * at] = i;
      places[2 * at + 1] = j;
      if (complex) {
        sorted[2 * at] = rowScale * values[2 * e] * columnScale;
        sorted[2 * at + 1] = rowScale * values[2 * e + 1] * columnScale;
      } else sorted[at] = rowScale * values[e] * columnScale;
    }
  }
  return { first, places: places.byteOffset, values: sorted.byteOffset };
}
