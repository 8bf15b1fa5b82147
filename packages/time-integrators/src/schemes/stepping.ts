import { checkInterval, roundingOf } from '../checks.js';
import type { Evolution, Stage, TimeLevel } from '../contract.js';

/** The length of a step. Times are rounded, so equal steps are recognized here, and callers see the same τ again. */
export function stepLength({ time, step }: TimeLevel, end: number): number {
  checkInterval(time, end);
  return step !== undefined && Math.abs(end - time - step) <= roundingOf(time, end) ? step : end - time;
}

/** The time at a fraction of a step, exact at both ends. */
export function timeAt(fraction: number, start: number, end: number): number {
  return fraction === 1 ? end : start + fraction * (end - start);
}

/** origin + Σ weights[j] vectors[j], as a new vector. */
export function combine(
  origin: Float64Array,
  weights: readonly number[],
  vectors: readonly Float64Array[],
): Float64Array {
  const sum = origin.slice();
  weights.forEach((weight, j) => {
    const vector = vectors[j];
    for (let i = 0; i < sum.length; i++) sum[i] += weight * vector[i];
  });
  return sum;
}

export function difference(a: Float64Array, b: Float64Array): Float64Array {
  return combine(a, [-1], [b]);
}

export function solveStage(problem: Evolution, stage: Stage, guess: Float64Array): Float64Array {
  const u = guess.slice();
  problem.solve(stage, u);
  return u;
}

/** Overwrites the algebraic numbers of `u`, which a combination of stages does not define, with those of a stage. */
export function passAlgebraic({ algebraic }: Evolution, stage: Float64Array, u: Float64Array): void {
  if (algebraic) for (let i = 0; i < u.length; i++) if (algebraic[i]) u[i] = stage[i];
}
