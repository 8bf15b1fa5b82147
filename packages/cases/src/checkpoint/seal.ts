import { InputError } from '@schwarzkit/core';
import crc32 from 'crc-32';

/** What some bytes must be: their number, and their CRC-32 as in gzip, in eight hexadecimal digits. */
export interface Seal {
  readonly size: number;
  readonly crc32: string;
}

export function checksum(bytes: Uint8Array): string {
  return (crc32.buf(bytes) >>> 0).toString(16).padStart(8, '0');
}

export function sealOf(bytes: Uint8Array): Seal {
  return { size: bytes.length, crc32: checksum(bytes) };
}

export function matches(seal: Seal, bytes: Uint8Array): boolean {
  return bytes.length === seal.size && checksum(bytes) === seal.crc32;
}

/** `cause` is a clause. */
export function damaged(checkpoint: string, cause: string): InputError {
  return new InputError('checkpoint-damaged', {
    file: checkpoint,
    message: `The checkpoint is damaged: ${cause}.`,
    hint: 'Put back a copy of it, or run from the start.',
  });
}
