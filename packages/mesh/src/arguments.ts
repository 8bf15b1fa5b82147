import { InputError } from '@schwarzkit/core';

/** Throws unless `value` is a whole number of at least `least`. */
export function requireCount(key: string, value: number, least: number): void {
  if (Number.isInteger(value) && value >= least) return;
  throw new InputError('bad-argument', { key, message: `Expected a whole number of at least ${least}, got ${value}.` });
}

/** Throws unless `value` is a position in a list of `count` things. */
export function requireIndex(what: string, value: number, count: number): void {
  if (Number.isInteger(value) && value >= 0 && value < count) return;
  throw new InputError('out-of-range', {
    message: `There is no ${what} ${value}.`,
    hint: `There are ${count}, counted from 0.`,
  });
}

/** Throws unless `values` has between `least` and `most` numbers, all finite. */
export function requireVector(key: string, values: ArrayLike<number>, least: number, most = least): void {
  const list = typeof values === 'object' && values !== null;
  let sound = list && values.length >= least && values.length <= most;
  for (let k = 0; sound && k < values.length; k++) sound = Number.isFinite(values[k]);
  if (sound) return;
  const expected = `${least === most ? least : `${least} to ${most}`} finite number${most > 1 ? 's' : ''}`;
  const got = list ? `[${Array.from(values).join(', ')}]` : String(values);
  throw new InputError('bad-argument', { key, message: `Expected a list of ${expected}, got ${got}.` });
}

/** Throws if a mesh with so many entries in its element lists could not be indexed. */
export function requireIndexable(key: string, cells: number, nodesEach: number): void {
  if (cells * nodesEach < 2 ** 31) return;
  throw new InputError('mesh-too-large', {
    key,
    message: `The mesh would have ${cells.toPrecision(3)} cells, too many for 32-bit indices.`,
    hint: 'Ask for a coarser one.',
  });
}
