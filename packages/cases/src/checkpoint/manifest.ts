// The file that makes some parts a checkpoint. docs/checkpoints.md specifies it.
import { InputError } from '@schwarzkit/core';
import * as z from 'zod';
import { isMapping } from '../document/values.js';
import { checksum, damaged } from './seal.js';

export const MANIFEST = 'manifest.json';

const FORMAT = 'schwarzkit-checkpoint';
/** Raise it with any change to what a `save` gives, or to the case's description, and migrate the older ones. */
const VERSION = 1;

const file = z.object({
  name: z.string().regex(/^[^./\\][^/\\]*$/),
  size: z.int().nonnegative(),
  crc32: z.string(),
});

const schema = z.object({
  time: z.number(),
  end: z.number(),
  windows: z.int().positive(),
  /** By rank. */
  parts: z.array(file).min(1),
  /** The pictures that the run had given to `onFile`. */
  pictures: z.array(file),
  case: z.record(z.string(), z.string()),
});

export type Manifest = z.output<typeof schema>;

/** Of the compact text, so that a change of indentation or line ends does no harm. */
const checksumOf = (content: object): string => checksum(new TextEncoder().encode(JSON.stringify(content)));

export function writeManifest(manifest: Manifest): Uint8Array {
  const content = { format: FORMAT, version: VERSION, ...manifest };
  return new TextEncoder().encode(`${JSON.stringify({ ...content, crc32: checksumOf(content) }, null, 2)}\n`);
}

function soundContent(bytes: Uint8Array): Record<string, unknown> | undefined {
  try {
    const parsed: unknown = JSON.parse(new TextDecoder().decode(bytes));
    if (!isMapping(parsed)) return undefined;
    const { crc32, ...content } = parsed;
    return content.format === FORMAT && crc32 === checksumOf(content) ? content : undefined;
  } catch {
    return undefined;
  }
}

export function readManifest(bytes: Uint8Array, checkpoint: string): Manifest {
  const content = soundContent(bytes);
  if (!content) throw damaged(checkpoint, `${MANIFEST} fails its checksum`);
  if (typeof content.version === 'number' && content.version > VERSION) {
    throw new InputError('checkpoint-version', {
      file: checkpoint,
      message: `The checkpoint has format version ${content.version}, and this program reads up to ${VERSION}.`,
      hint: 'Resume it with the Schwarzkit that wrote it, or a later one.',
    });
  }
  const { data } = schema.safeParse(content);
  if (!data || content.version !== VERSION) throw damaged(checkpoint, `${MANIFEST} lacks what a manifest must have`);
  return data;
}
