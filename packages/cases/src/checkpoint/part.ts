// One rank's file: plain data, bit for bit. docs/checkpoints.md specifies it. Arrays are copied as they lie in memory,
// which is little-endian wherever the WebAssembly kernels run.
import { InputError } from '@schwarzkit/core';

const MAGIC = 'SCHWARZK';
/** The magic, then the header's length as a 64-bit integer. */
const PREAMBLE = 16;

const TYPES = {
  i8: Int8Array,
  u8: Uint8Array,
  i16: Int16Array,
  u16: Uint16Array,
  i32: Int32Array,
  u32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
};
type TypeName = keyof typeof TYPES;

/** `offset` is in bytes from the end of the header. */
interface Placed {
  readonly type: TypeName;
  readonly length: number;
  readonly offset: number;
}

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);
const kindOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

function notPlain(value: unknown, path: string): InputError {
  return new InputError('not-plain-data', {
    message: `A checkpoint cannot hold the ${kindOf(value)} at ${path}.`,
    hint: "A plugin's save must give numbers, strings, arrays, objects and typed arrays.",
  });
}

/** An array that is named twice is stored once. */
export function writePart(state: unknown): Uint8Array {
  const places = new Map<ArrayBufferView, number>();
  const arrays: Placed[] = [];
  let size = 0;

  function place(array: ArrayBufferView, path: string): number {
    const type = (Object.keys(TYPES) as TypeName[]).find((name) => TYPES[name].name === kindOf(array));
    if (!type) throw notPlain(array, path);
    places.set(array, arrays.length);
    arrays.push({ type, length: array.byteLength / TYPES[type].BYTES_PER_ELEMENT, offset: size });
    size += padded(array.byteLength);
    return arrays.length - 1;
  }

  function outline(value: unknown, path: string): unknown {
    if (value === undefined) return { $: 'undefined' };
    if (Object.is(value, -0)) return { $: '-0' };
    if (typeof value === 'number') return Number.isFinite(value) ? value : { $: String(value) };
    if (value === null || typeof value === 'boolean' || typeof value === 'string') return value;
    if (Array.isArray(value)) return Array.from(value, (entry, k) => outline(entry, `${path}.${k}`));
    if (ArrayBuffer.isView(value)) return { $: places.get(value) ?? place(value, path) };
    if (kindOf(value) !== 'Object') throw notPlain(value, path);
    return Object.fromEntries(
      Object.entries(value).map(([key, entry]) => [key.replace(/^\$/, '$$$$'), outline(entry, `${path}.${key}`)]),
    );
  }

  const encoder = new TextEncoder();
  const header = encoder.encode(JSON.stringify({ state: outline(state, 'state'), arrays }));
  const start = PREAMBLE + padded(header.length);
  const bytes = new Uint8Array(start + size).fill(0x20, PREAMBLE, start);
  bytes.set(encoder.encode(MAGIC));
  new DataView(bytes.buffer).setBigUint64(8, BigInt(start - PREAMBLE), true);
  bytes.set(header, PREAMBLE);
  for (const [{ buffer, byteOffset, byteLength }, k] of places)
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), start + arrays[k].offset);
  return bytes;
}

/** The inverse of `writePart`. It allocates no more than the file holds, and throws if that is not a part. */
export function readPart(bytes: Uint8Array): unknown {
  const decoder = new TextDecoder();
  if (decoder.decode(bytes.subarray(0, 8)) !== MAGIC) throw new Error('it does not begin as a part does');
  const start = PREAMBLE + Number(new DataView(bytes.buffer, bytes.byteOffset).getBigUint64(8, true));
  const header = JSON.parse(decoder.decode(bytes.subarray(PREAMBLE, start))) as { state: unknown; arrays: Placed[] };
  let end = start;
  const arrays = header.arrays.map(({ type, length, offset }) => {
    const from = start + offset;
    const to = from + length * (Object.hasOwn(TYPES, type) ? TYPES[type].BYTES_PER_ELEMENT : NaN);
    if (!(end <= from && from <= to && to <= bytes.length)) throw new Error('an array lies out of its place');
    end = to;
    return new TYPES[type](new Uint8Array(bytes.subarray(from, to)).buffer);
  });

  function build(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (Array.isArray(value)) return value.map(build);
    if (!('$' in value))
      return Object.fromEntries(Object.entries(value).map(([key, entry]) => [key.replace(/^\$/, ''), build(entry)]));
    if (typeof value.$ !== 'number') return value.$ === 'undefined' ? undefined : Number(value.$);
    if (value.$ in arrays) return arrays[value.$];
    throw new Error('it names an array that it lacks');
  }
  return build(header.state);
}
