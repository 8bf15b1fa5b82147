import type { Operator, SparseMatrix, StopReason } from '@schwarzkit/core';

const MOST_STEPS = 10;
/** A residual that is this small beside |A| |x| + |b| is what rounding x and forming A x leave. */
const ROUND_OFF = 16 * Number.EPSILON;

/** The 2-norm, safe from overflow and underflow. */
function norm(x: Float64Array): number {
  let most = 0;
  for (let i = 0; i < x.length; i++) most = Math.max(most, Math.abs(x[i]));
  if (most === 0 || !Number.isFinite(most)) return most;
  let sum = 0;
  for (let i = 0; i < x.length; i++) {
    const scaled = x[i] / most;
    sum += scaled * scaled;
  }
  return most * Math.sqrt(sum);
}

/** r = b − A x and bound = |A| |x| + |b|. */
function residual(A: SparseMatrix, b: Float64Array, x: Float64Array, r: Float64Array, bound: Float64Array): void {
  const { rows, start, index, values, complex } = A;
  for (let i = 0; i < rows; i++) {
    let re = b[complex ? 2 * i : i];
    let im = complex ? b[2 * i + 1] : 0;
    let size = Math.abs(re) + Math.abs(im);
    for (let e = start[i]; e < start[i + 1]; e++) {
      const j = index[e];
      const termRe = complex ? values[2 * e] * x[2 * j] - values[2 * e + 1] * x[2 * j + 1] : values[e] * x[j];
      const termIm = complex ? values[2 * e] * x[2 * j + 1] + values[2 * e + 1] * x[2 * j] : 0;
      re -= termRe;
      im -= termIm;
      size += Math.abs(termRe) + Math.abs(termIm);
    }
    r[complex ? 2 * i : i] = re;
    if (complex) r[2 * i + 1] = im;
    bound[i] = size;
  }
}

/** The componentwise backward error of Oettli and Prager, max |rᵢ| / (|A| |x| + |b|)ᵢ. */
function backwardError(r: Float64Array, bound: Float64Array): number {
  const shift = r.length > bound.length ? 1 : 0;
  let error = 0;
  for (let i = 0; i < r.length; i++) if (r[i] !== 0) error = Math.max(error, Math.abs(r[i]) / bound[i >> shift]);
  return error;
}

/** An answer, and how refinement ended. */
export interface Refined {
  readonly solution: Float64Array;
  readonly reason: StopReason;
  readonly residual: number;
  /** The relative residual after the first substitution and after each correction that was kept. */
  readonly history: number[];
}

/**
 * Solves, then corrects x ← x + A⁻¹ (b − A x) while that halves the residual or the backward error. The latter sees
 * rows of small entries, which the residual's norm does not. The tolerance judges the result, and never cuts it short.
 */
export function refine(A: SparseMatrix, inverse: Operator, b: Float64Array, tolerance: number): Refined {
  let solution = new Float64Array(b.length);
  const scale = norm(b);
  if (scale === 0) return { solution, reason: 'tolerance', residual: 0, history: [0] };

  const r = b.slice();
  const bound = new Float64Array(A.rows);
  const history: number[] = [];
  let trial = new Float64Array(b.length);
  let best = { size: Infinity, error: Infinity, floor: 0 };
  while (history.length <= MOST_STEPS) {
    inverse.apply(r, trial);
    for (let i = 0; i < trial.length; i++) trial[i] += solution[i];
    residual(A, b, trial, r, bound);
    const size = norm(r) / scale;
    const error = backwardError(r, bound);
    const floor = ROUND_OFF * (norm(bound) / scale);
    const better = size < best.size || (error < best.error && size <= Math.min(floor, tolerance));
    if (!better) break;
    const halved = size <= best.size / 2 || error <= best.error / 2;
    [solution, trial] = [trial, solution];
    best = { size, error, floor };
    history.push(size);
    if (!halved || (error <= 2 * Number.EPSILON && size <= tolerance)) break;
  }

  if (history.length === 0) return { solution: trial, reason: 'not-finite', residual: NaN, history: [NaN] };
  const reason = best.size <= tolerance ? 'tolerance' : best.size <= best.floor ? 'round-off' : 'stagnation';
  return { solution, reason, residual: best.size, history };
}
