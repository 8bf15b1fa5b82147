import { arrayName, arrayOver, cannotCross, isPlainObject, type ArrayName, type NumericArray } from './plain-data.js';

/** A value's structure, in a form that JSON keeps exactly. Typed arrays point into the words after it. */
type Outline =
  | null
  | boolean
  | string
  | number
  | ['undefined']
  | ['number', string]
  | ['list', Outline[]]
  | ['object', [string, Outline][]]
  | [ArrayName, word: number, length: number];

const wordsFor = (bytes: number): number => Math.ceil(bytes / 8);

/** Plain data as 8-byte words: the outline's length, the outline, then each typed array's own bytes. */
export function pack(value: unknown): Float64Array {
  const arrays: { array: NumericArray; word: number }[] = [];
  let words = 0;

  function outline(part: unknown): Outline {
    if (part === undefined) return ['undefined'];
    if (part === null || typeof part === 'boolean' || typeof part === 'string') return part;
    if (typeof part === 'number') {
      if (Object.is(part, -0)) return ['number', '-0'];
      return Number.isFinite(part) ? part : ['number', String(part)];
    }
    if (Array.isArray(part)) return ['list', Array.from(part, outline)];
    if (isPlainObject(part)) return ['object', Object.entries(part).map(([key, entry]) => [key, outline(entry)])];
    const name = arrayName(part);
    if (!name) throw cannotCross(part);
    const entry = { array: part as NumericArray, word: words };
    arrays.push(entry);
    words += wordsFor(entry.array.byteLength);
    return [name, entry.word, entry.array.length];
  }

  const text = new TextEncoder().encode(JSON.stringify(outline(value)));
  const base = 1 + wordsFor(text.length);
  const packed = new Float64Array(base + words);
  const bytes = new Uint8Array(packed.buffer);
  packed[0] = text.length;
  bytes.set(text, 8);
  for (const { array, word } of arrays) {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), 8 * (base + word));
  }
  return packed;
}

/** The inverse of `pack`. Typed arrays come back as views of `packed`. */
export function unpack(packed: Float64Array): unknown {
  const { buffer, byteOffset } = packed;
  const base = 1 + wordsFor(packed[0]);

  function build(part: Outline): unknown {
    if (!Array.isArray(part)) return part;
    switch (part[0]) {
      case 'undefined':
        return undefined;
      case 'number':
        return Number(part[1]);
      case 'list':
        return part[1].map(build);
      case 'object':
        return Object.fromEntries(part[1].map(([key, entry]) => [key, build(entry)]));
      default:
        return arrayOver(part[0], buffer, byteOffset + 8 * (base + part[1]), part[2]);
    }
  }

  return build(JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, byteOffset + 8, packed[0]))) as Outline);
}
