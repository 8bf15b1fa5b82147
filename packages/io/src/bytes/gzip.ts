import { InputError, isInputError, type Limit } from '@schwarzkit/core';
import { Gunzip } from 'fflate';
import { concatenate } from './output.js';

/** Deflate expands at most this many times, so one step gives 8 MB at worst. */
const MOST_EXPANSION = 1032;
const STEP = 1 << 13;
const TRAILER_BYTES = 8;

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  return crc;
});

/** The CRC-32 of RFC 1952, which fflate does not verify. */
function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (let k = 0; k < bytes.length; k++) crc = CRC_TABLE[(crc ^ bytes[k]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

/** Whether the bytes open with gzip's signature. */
export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Hands over what the members unpack to, piece by piece, and where each member ends. */
function inflate(bytes: Uint8Array, onPiece: (piece: Uint8Array) => void, onEnd?: (end: number) => void): void {
  const stream = new Gunzip(onPiece);
  stream.onmember = onEnd;
  for (let at = 0; at < bytes.length; at += STEP) stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
  onEnd?.(bytes.length);
}

/** Unpacks into `room` bytes, and verifies the checksums. What does not fit is only counted, up to the limit. */
function unpack(bytes: Uint8Array, room: number, limit: Limit, file?: string): { output: Uint8Array; length: number } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const output = new Uint8Array(room);
  let length = 0;
  let checked = 0;
  function take(piece: Uint8Array): void {
    if (length + piece.length <= room) output.set(piece, length);
    if ((length += piece.length) <= limit.most) return;
    const message = `The gzip data expands past the limit of ${limit.most} bytes.`;
    throw new InputError('limit-exceeded', { file, message, hint: limit.hint });
  }
  function closeMember(end: number): void {
    if (length > room) return;
    if (view.getInt32(end - TRAILER_BYTES, true) !== crc32(output.subarray(checked, length)))
      throw new Error('checksum');
    checked = length;
  }
  inflate(bytes, take, closeMember);
  return { output, length };
}

/**
 * Unpacks every member of a gzip file. The trailer gives the size of the last, which is usually the only one; a file
 * that holds more is measured first, so that nothing is kept of one that is past the limit.
 */
export function gunzip(bytes: Uint8Array, limit: Limit, file?: string): Uint8Array {
  try {
    const claimed = new DataView(bytes.buffer, bytes.byteOffset, bytes.length).getUint32(bytes.length - 4, true);
    const plausible = claimed <= Math.min(limit.most, MOST_EXPANSION * bytes.length);
    const { output, length } = unpack(bytes, plausible ? claimed : 0, limit, file);
    return length <= output.length ? output.subarray(0, length) : unpack(bytes, length, limit, file).output;
  } catch (cause) {
    if (isInputError(cause)) throw cause;
    const fault = { file, message: 'The gzip data is damaged or cut short.', hint: 'Copy or download the file again.' };
    throw new InputError('damaged-gzip', fault, { cause });
  }
}

/** What the start of a gzip file unpacks to, or nothing if it is damaged. */
export function gunzipHead(bytes: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  try {
    new Gunzip((piece) => pieces.push(piece)).push(bytes.subarray(0, STEP));
  } catch {
    return new Uint8Array(0);
  }
  return concatenate(pieces);
}
