import { InputError } from '@schwarzkit/core';

/** Throws an InputError unless `holds`. `expected` completes the sentence "Expected …". */
export function demand(holds: boolean, key: string, expected: string, found: unknown, hint?: string): void {
  if (holds) return;
  const shown = Array.isArray(found) ? `[${found.join(', ')}]` : String(found);
  throw new InputError('invalid-argument', { key, message: `Expected ${expected}, found ${shown}.`, hint });
}

export function demandPositive(value: number, key: string): void {
  demand(value > 0 && value < Infinity, key, 'a positive number', value);
}

export function demandNonNegative(value: number, key: string): void {
  demand(value >= 0 && value < Infinity, key, 'a number from zero up', value);
}

export function demandLength(values: ArrayLike<number>, length: number, key: string): void {
  demand(values.length === length, key, `${length} numbers`, values.length, 'Make fields with `sample`.');
}

/** A point, for a message. */
export function showPoint(x: ArrayLike<number>): string {
  const size = Math.hypot(x[0], x[1], x[2]);
  return `(${Array.from(x, (value) => (Math.abs(value) < 1e-12 * size ? 0 : +value.toPrecision(4))).join(', ')})`;
}
