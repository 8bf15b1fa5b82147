import { InputError, type Limits, limitOn } from '@schwarzkit/core';
import { isMapping, joinKeys } from './values.js';

/** A copy of data that a program built, under the rules of a file. Entries that are undefined are left out. */
export function copyData(data: unknown, file: string | undefined, limits?: Limits): unknown {
  const values = limitOn('values', limits);
  const depth = limitOn('depth', limits);
  let count = 0;

  function copy(value: unknown, key: string, level: number): unknown {
    function refuse(code: string, message: string, hint: string): never {
      throw new InputError(code, { file, key: key || undefined, message, hint });
    }
    if (++count > values.most) refuse('limit-exceeded', `The case has more than ${values.most} values.`, values.hint);
    if (['function', 'symbol', 'bigint'].includes(typeof value) || value instanceof Map) {
      const kind = value instanceof Map ? 'Map' : typeof value;
      refuse('case-invalid', `A case cannot hold a ${kind}.`, 'Give numbers, expressions, lists and plain objects.');
    }
    if (typeof value !== 'object' || value === null) return value ?? null;
    if (level > depth.most) {
      refuse('limit-exceeded', `The case has more than ${depth.most} levels.`, `Does it contain itself? ${depth.hint}`);
    }
    const inner = (entry: unknown, step: string | number): unknown => copy(entry, joinKeys(key, step), level + 1);
    if (!isMapping(value) || ArrayBuffer.isView(value)) return Array.from(value as ArrayLike<unknown>, inner);
    if (Object.hasOwn(value, '__proto__')) refuse('case-invalid', '"__proto__" cannot be a key.', 'Use a plain name.');
    const given = Object.entries(value).filter(([, entry]) => entry !== undefined);
    return Object.fromEntries(given.map(([name, entry]) => [name, inner(entry, name)]));
  }
  return copy(data, '', 0);
}
