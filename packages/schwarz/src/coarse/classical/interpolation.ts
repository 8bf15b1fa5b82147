// Source: De Sterck, Falgout, Nolting and Yang, "Distance-two interpolation for parallel algebraic multigrid", 2008.
import type { SparseMatrix } from '@schwarzkit/core';
import type { Strength } from './strength.js';

/**
 * Rows of the extended+i interpolation. A fine unknown i takes its value from Ĉ: the coarse unknowns on which it
 * depends strongly, and those of the fine ones k on which it does. Each such k is eliminated from row i by
 *
 *     eₖ ≈ Σ āₖⱼ eⱼ / Σ āₖⱼ   over j in Ĉ ∪ {i},
 *
 * where ā keeps the entries against the sign of the diagonal. Other entries outside Ĉ go to the diagonal.
 */
export class Interpolation {
  /** For each unknown, its place in `sources`, or 0. Place 1 is i itself, and Ĉ follows. */
  private readonly placeOf: Int32Array;
  private readonly sources: Int32Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly strength: Strength,
    private readonly coarseOf: Int32Array,
    private readonly most: number,
  ) {
    this.placeOf = new Int32Array(coarseOf.length);
    this.sources = new Int32Array(coarseOf.length + 2);
    this.weights = new Float64Array(coarseOf.length + 2);
  }

  /** Appends the weights of unknown i to a matrix, as its row `row`. */
  append(i: number, target: SparseMatrix, row: number): void {
    const { placeOf, sources, coarseOf } = this;
    const { start, index, values } = target;
    start[row + 1] = start[row];
    if (coarseOf[i] >= 0) {
      index[start[row]] = coarseOf[i];
      values[start[row + 1]++] = 1;
      return;
    }
    const end = this.collect(i);
    this.eliminate(i);
    for (let p = 1; p < end; p++) placeOf[sources[p]] = 0;
    this.truncate(end, target, row);
  }

  /** Lists i and Ĉ with zero weights, and returns the end of the list. */
  private collect(i: number): number {
    const { placeOf, sources, weights, coarseOf } = this;
    const { scale, matrix } = this.strength;
    const { start, index, values } = matrix;
    sources[1] = i;
    placeOf[i] = 1;
    weights[1] = 0;
    let end = 2;
    for (let p = start[i], to = start[i + 1]; p < to; p++) {
      if (values[p] * scale[i] < 1) continue;
      const k = index[p];
      // A coarse neighbour stands for itself, and a fine one for its own coarse neighbours.
      const direct = coarseOf[k] >= 0;
      const factor = direct ? scale[i] : scale[k];
      for (let q = direct ? p : start[k], last = direct ? p + 1 : start[k + 1]; q < last; q++) {
        const j = index[q];
        if (coarseOf[j] < 0 || placeOf[j] > 0 || values[q] * factor < 1) continue;
        placeOf[j] = end;
        weights[end] = 0;
        sources[end++] = j;
      }
    }
    return end;
  }

  /** Moves each entry of row i to the listed unknowns. */
  private eliminate(i: number): void {
    const { placeOf, weights } = this;
    const { scale, matrix } = this.strength;
    const { start, index, values } = matrix;
    for (let p = start[i], to = start[i + 1]; p < to; p++) {
      const k = index[p];
      if (placeOf[k] > 0 || values[p] * scale[i] < 1) {
        weights[placeOf[k] || 1] += values[p];
        continue;
      }
      const from = start[k];
      const last = start[k + 1];
      const sign = scale[k];
      let total = 0;
      for (let q = from; q < last; q++) if (placeOf[index[q]] > 0 && values[q] * sign > 0) total += values[q];
      // Relaxation leaves no error in an unknown that depends on nothing.
      if (total === 0) {
        if (sign !== 0) weights[1] += values[p];
        continue;
      }
      const share = values[p] / total;
      for (let q = from; q < last; q++) {
        if (placeOf[index[q]] > 0 && values[q] * sign > 0) weights[placeOf[index[q]]] += share * values[q];
      }
    }
  }

  /** Writes the `most` largest weights in the order of their columns, scaled to keep the sum of all. */
  private truncate(end: number, { start, index, values }: SparseMatrix, row: number): void {
    const { sources, weights, coarseOf, most } = this;
    const first = start[row];
    let all = 0;
    let kept = 0;
    let length = 0;
    for (let p = 2; p < end; p++) all += weights[p];
    for (; length < most && length + 2 < end; length++) {
      let best = length + 2;
      for (let p = best + 1; p < end; p++) if (Math.abs(weights[p]) > Math.abs(weights[best])) best = p;
      const column = coarseOf[sources[best]];
      let at = first + length;
      for (; at > first && index[at - 1] > column; at--) {
        index[at] = index[at - 1];
        values[at] = values[at - 1];
      }
      index[at] = column;
      kept += values[at] = weights[best];
      sources[best] = sources[length + 2];
      weights[best] = weights[length + 2];
    }
    const factor = -all / (kept * weights[1]);
    if (!Number.isFinite(factor)) return;
    for (let at = first; at < first + length; at++) values[at] *= factor;
    start[row + 1] = first + length;
  }
}
