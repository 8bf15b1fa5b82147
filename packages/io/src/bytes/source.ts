import { InputError, type Limits, limitOn } from '@schwarzkit/core';
import { gunzip, gunzipHead, isGzip } from './gzip.js';

/** The contents of a file. Bytes may be gzipped, and in UTF-8, UTF-16 or Latin-1. */
export type Source = Uint8Array | ArrayBuffer | string;

/** What every reader takes. */
export interface ReadOptions {
  /** Names the source in errors. */
  readonly file?: string;
  /** Raises or lowers the limits on input. Any other count in a header is checked against the length of the file. */
  readonly limits?: Limits;
}

/** Offsets and indices are 32-bit integers, so no option lifts a limit past this. */
const LARGEST_INDEX = 2 ** 31 - 1;

const HEAD_BYTES = 1 << 16;

/** Containers that get mistaken for the file inside: name, offset of the signature, signature. */
const CONTAINERS = [
  ['a zip archive or a spreadsheet workbook', 0, 'PK\x03\x04'],
  ['a legacy spreadsheet workbook', 0, '\xd0\xcf\x11\xe0'],
  ['a tar archive', 257, 'ustar'],
  ['compressed with bzip2', 4, '1AY&SY'],
  ['compressed with xz', 0, '\xfd7zXZ'],
  ['compressed with zstd', 0, '\x28\xb5\x2f\xfd'],
] as const;

/** A plain view of the source: one class of array keeps the scanners monomorphic. */
function asBytes(source: Source): Uint8Array {
  if (typeof source === 'string') return new TextEncoder().encode(source);
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (typeof source?.byteLength === 'number') return new Uint8Array(source);
  throw new InputError('invalid-argument', {
    key: 'source',
    message: `Expected the contents of a file as bytes or text, got ${source === null ? 'null' : typeof source}.`,
  });
}

function hasSignature(bytes: Uint8Array, offset: number, signature: string): boolean {
  return [...signature].every((letter, k) => bytes[offset + k] === letter.charCodeAt(0));
}

/** Drops a byte-order mark, and turns UTF-16 into UTF-8. Unmarked, UTF-16 shows by the zero half of ASCII letters. */
function narrow(bytes: Uint8Array): Uint8Array {
  const [a, b, c, d] = bytes;
  const little = (a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0);
  const big = (a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0);
  let text = bytes;
  if (little || big) text = new TextEncoder().encode(new TextDecoder(little ? 'utf-16le' : 'utf-16be').decode(bytes));
  while (hasSignature(text, 0, '\xef\xbb\xbf')) text = text.subarray(3);
  return text;
}

/** The source as uncompressed bytes in which ASCII stands for itself. */
export function openSource(source: Source, { file, limits }: ReadOptions): Uint8Array {
  let bytes = asBytes(source);
  const limit = limitOn('unpackedBytes', limits, 100 * bytes.length);
  if (bytes.length >= LARGEST_INDEX) {
    throw new InputError('limit-exceeded', { file, message: `The file has ${bytes.length} bytes; 2 GiB is the most.` });
  }
  if (isGzip(bytes)) bytes = gunzip(bytes, limit, file);
  const container = CONTAINERS.find(([, offset, signature]) => hasSignature(bytes, offset, signature));
  if (container) {
    throw new InputError('unsupported-format', {
      file,
      message: `The file is ${container[0]}.`,
      hint: 'Extract or export the data first; only gzip is unpacked on reading.',
    });
  }
  bytes = narrow(bytes);
  if (bytes.every((byte) => byte <= 0x20)) throw new InputError('empty-file', { file, message: 'The file is empty.' });
  return bytes;
}

/** The first few pages of the source as text, whatever its size. */
export function headOf(source: Source): string {
  const bytes = asBytes(typeof source === 'string' ? source.slice(0, HEAD_BYTES) : source);
  return decodeText(narrow((isGzip(bytes) ? gunzipHead(bytes) : bytes).subarray(0, HEAD_BYTES)));
}

/** UTF-8 if the bytes are valid as that, and otherwise Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** A piece of the input, made short and printable for a message. */
export function quote(text: string): string {
  return `"${text.slice(0, 60).replace(/\s/g, ' ').replace(/\p{C}/gu, '?')}${text.length > 60 ? '…' : ''}"`;
}
