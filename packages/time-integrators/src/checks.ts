import { InputError } from '@schwarzkit/core';

/** Throws an InputError about the argument `key` unless its value is `sound`. */
export function demand(sound: boolean, key: string, wanted: string, value: unknown): void {
  if (!sound) throw new InputError('invalid-option', { key, message: `Expected ${wanted}, not ${String(value)}.` });
}

export function checkInterval(start: number, end: number): void {
  demand(Number.isFinite(start), 'start', 'a finite time', start);
  demand(end > start && end < Infinity, 'end', `a finite time after ${start}`, end);
}

export function checkPositive(value: number, key: string): void {
  demand(value > 0 && value < Infinity, key, 'a positive number', value);
}

/** How far rounding may have moved a length between these times. */
export function roundingOf(start: number, end: number): number {
  return 8 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end));
}
