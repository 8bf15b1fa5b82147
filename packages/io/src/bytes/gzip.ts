import { InputError, isInputError } from '@schwarzkit/core';
import { Gunzip } from 'fflate';
import { concatenate } from './output.js';

/** Deflate expands at most 1032 times, so one step overshoots a limit by 33 MB at worst. */
const STEP = 1 << 15;
const TRAILER_BYTES = 8;

const CRC_TABLE = /* @__PURE__ */ Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >>> 1) ^ 0xedb88320 : crc >>> 1;
  return crc;
});

/** Continues the CRC-32 of RFC 1952, which fflate does not verify. */
function crc32(previous: number, bytes: Uint8Array): number {
  let crc = ~previous;
  for (let k = 0; k < bytes.length; k++) crc = CRC_TABLE[(crc ^ bytes[k]) & 0xff] ^ (crc >>> 8);
  return ~crc;
}

/** Whether the bytes open with gzip's signature. */
export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/** Unpacks every member of a gzip file and verifies its checksum. Stops as soon as the output passes `most` bytes. */
export function gunzip(bytes: Uint8Array, most: number, file?: string): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces: Uint8Array[] = [];
  let length = 0;
  let crc = 0;

  const stream = new Gunzip((piece) => {
    length += piece.length;
    if (length > most) {
      throw new InputError('limit-exceeded', {
        file,
        message: `The gzip data expands past the limit of ${most} bytes.`,
        hint: 'Unpack the file first, or raise maxInflatedBytes.',
      });
    }
    crc = crc32(crc, piece);
    pieces.push(piece);
  });
  const closeMember = (end: number): void => {
    if (view.getInt32(end - TRAILER_BYTES, true) !== crc) throw new Error('wrong checksum');
    crc = 0;
  };
  stream.onmember = closeMember;

  try {
    for (let at = 0; at < bytes.length; at += STEP)
      stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
    closeMember(bytes.length);
  } catch (cause) {
    if (isInputError(cause)) throw cause;
    const fault = { file, message: 'The gzip data is damaged or cut short.', hint: 'Copy or download the file again.' };
    throw new InputError('damaged-gzip', fault, { cause });
  }
  return concatenate(pieces);
}

/** What the start of a gzip file unpacks to, or nothing if it is damaged. */
export function gunzipHead(bytes: Uint8Array): Uint8Array {
  const pieces: Uint8Array[] = [];
  try {
    new Gunzip((piece) => pieces.push(piece)).push(bytes.subarray(0, STEP / 4));
  } catch {
    return new Uint8Array(0);
  }
  return concatenate(pieces);
}
