import { InputError, isSolveError, type SolveError, type SolveReport } from '@schwarzkit/core';

/** A quantity within this factor of its measured noise cannot be told from it. */
export const NOISE_MARGIN = 10;

/** Throws an InputError about the argument `key` unless its value is `sound`. */
export function demand(sound: boolean, key: string, wanted: string, value: unknown): void {
  if (!sound) throw new InputError('invalid-option', { key, message: `Expected ${wanted}, not ${String(value)}.` });
}

export function checkLimits(tolerance: number, maxIterations: number): void {
  demand(tolerance >= 0 && tolerance < 1, 'tolerance', 'a number from 0 up to 1', tolerance);
  demand(Number.isInteger(maxIterations) && maxIterations >= 0, 'maxIterations', 'a count', maxIterations);
}

/** Whether an inner solve failed in a way that another point might avoid. */
export function isSetback(error: unknown): error is SolveError {
  return isSolveError(error) && error.code !== 'cancelled';
}

/** When a solve ended and how far from its goal, as the end of a sentence. */
export function shortfall({ iterations, residual }: SolveReport, measure: string, tolerance: number): string {
  const brief = (value: number): string => (value === 0 ? '0' : value.toExponential(1).replace('.0e', 'e'));
  const count = `${iterations} iteration${iterations === 1 ? '' : 's'}`;
  return `after ${count} at ${measure} ${brief(residual)} (wanted ${brief(tolerance)})`;
}
