// A scene as JSON text, with its arrays in base 64.
import type { Scene } from '../scene/scene.js';

const ARRAYS = { Uint16Array, Uint32Array, Float32Array };
const DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Fills the last group with zeros, since the array's length is kept beside it. `btoa` would need a string first. */
function base64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const [bytes, digits] = [new Uint8Array(buffer, byteOffset, byteLength), new TextEncoder().encode(DIGITS)];
  const text = new Uint8Array(4 * Math.ceil(byteLength / 3));
  for (let from = 0, to = 0; from < byteLength; from += 3) {
    const bits = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    text[to++] = digits[bits >> 18];
    text[to++] = digits[(bits >> 12) & 63];
    text[to++] = digits[(bits >> 6) & 63];
    text[to++] = digits[bits & 63];
  }
  return new TextDecoder().decode(text);
}

/** The text has no `<`, so it can stand in a script element. The arrays follow the JSON, a line each. */
export function packScene(scene: Scene): string {
  const lines: string[] = [];
  const json = JSON.stringify(scene, (_, value: unknown) => {
    if (!ArrayBuffer.isView(value)) return value;
    return { array: value.constructor.name, length: (value as Uint16Array).length, line: lines.push(base64(value)) };
  });
  return [json.replaceAll('<', '\\u003c'), ...lines].join('\n');
}

export function unpackScene(text: string): Scene {
  const lines = text.split('\n');
  return JSON.parse(lines[0], (_, value: { array?: keyof typeof ARRAYS; length: number; line: number } | null) => {
    if (!value?.array) return value;
    const letters = atob(lines[value.line]);
    const bytes = new Uint8Array(letters.length);
    for (let k = 0; k < bytes.length; k++) bytes[k] = letters.charCodeAt(k);
    return new ARRAYS[value.array](bytes.buffer, 0, value.length);
  }) as Scene;
}

/** At least the length of the packed text, found without packing. */
export function packedLength({ patches, frames }: Scene): number {
  const of = (name: string, ...arrays: (ArrayBufferView | undefined)[]): number =>
    arrays.reduce((sum, array) => sum + 200 + (4 / 3) * (array?.byteLength ?? 0), 6 * name.length);
  const lengths = [
    ...patches.map(({ name, points, cells, surface, subdomains }) => of(name, points, cells, surface, subdomains)),
    ...frames.flatMap(({ quantities }) => quantities.flat().map(({ name, levels }) => of(name, levels))),
  ];
  return lengths.reduce((sum, length) => sum + length, 100 + 50 * frames.length);
}
