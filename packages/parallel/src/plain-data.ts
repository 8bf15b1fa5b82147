import { InputError } from '@schwarzkit/core';

export const ARRAY_TYPES = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

export type ArrayName = keyof typeof ARRAY_TYPES;
export type NumericArray = InstanceType<(typeof ARRAY_TYPES)[ArrayName]>;

/** The type of a typed array, by its tag, so that Node's buffers and arrays of other realms count. */
export function arrayName(value: unknown): ArrayName | undefined {
  if (!ArrayBuffer.isView(value)) return undefined;
  const name = (value as NumericArray)[Symbol.toStringTag];
  return name in ARRAY_TYPES ? name : undefined;
}

export function arrayOver(name: ArrayName, buffer: ArrayBufferLike, offset: number, length: number): NumericArray {
  return new ARRAY_TYPES[name](buffer as ArrayBuffer, offset, length);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function cannotCross(value: unknown): InputError {
  const kind = typeof value === 'object' ? Object.prototype.toString.call(value).slice(8, -1) : typeof value;
  return new InputError('not-plain-data', {
    message: `A ${kind} cannot cross to another rank.`,
    hint: 'Send numbers, strings, arrays, objects and typed arrays, and rebuild the rest there.',
  });
}

/** The same plain data with its typed arrays in shared memory, so that `launch` hands them to workers uncopied. */
export function share<T>(data: T): T {
  // What is one object stays one, and is copied once.
  const copies = new Map<unknown, unknown>();
  function shared(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (!copies.has(value)) copies.set(value, copyOf(value));
    return copies.get(value);
  }
  function copyOf(value: object): unknown {
    const name = arrayName(value);
    if (name) {
      const array = value as NumericArray;
      if (array.buffer[Symbol.toStringTag] !== 'ArrayBuffer') return array;
      const copy = arrayOver(name, new SharedArrayBuffer(array.byteLength), 0, array.length);
      copy.set(array);
      return copy;
    }
    if (Array.isArray(value)) return value.map(shared);
    if (!isPlainObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, shared(inner)]));
  }
  return shared(data) as T;
}
