// A checkpoint is a part from each rank, and then a manifest. Where they are kept is up to the caller.
import { type Communicator, type InputError, isInputError, isSolveError } from '@schwarzkit/core';
import { collectively } from '@schwarzkit/parallel';
import type { Case } from '../case/case.js';
import { locating } from '../document/faults.js';
import type { ResultFile } from '../run/result-files.js';
import { describeCase, requireSameCase } from './description.js';
import { MANIFEST, type Manifest, readManifest, writeManifest } from './manifest.js';
import { readPart, writePart } from './part.js';
import { damaged, matches, sealOf } from './seal.js';

/** A file of the checkpoint that follows so many windows. */
export interface CheckpointFile extends ResultFile {
  readonly windows: number;
  /** Marks the manifest, which rank 0 gives once every rank has stored its part. */
  readonly last: boolean;
}

/** A checkpoint, wherever it is kept. */
export interface StoredCheckpoint {
  /** For messages. */
  readonly name: string;
  /** Gives undefined, or throws, if a file cannot be had. */
  read(file: string): Uint8Array | undefined;
}

/** What a sound checkpoint says of itself. */
export interface CheckpointSummary {
  readonly time: number;
  readonly windows: number;
  /** The `time.end` of the run that wrote it, and the number of its ranks. */
  readonly end: number;
  readonly ranks: number;
  /** The pictures that the run had given to `onFile`, and will not give again. */
  readonly pictures: readonly { readonly name: string; matches(bytes: Uint8Array): boolean }[];
}

function bytesOf(stored: StoredCheckpoint, file: string): Uint8Array {
  let bytes: Uint8Array | undefined;
  try {
    bytes = stored.read(file);
  } catch (error) {
    throw damaged(stored.name, `${file} cannot be read (${(error as Error).message})`);
  }
  if (bytes) return bytes;
  throw damaged(stored.name, `${file} is missing`);
}

function manifestFor(given: Case, stored: StoredCheckpoint): Manifest {
  const manifest = readManifest(bytesOf(stored, MANIFEST), stored.name);
  requireSameCase(given, manifest, stored.name);
  return manifest;
}

function soundPart(stored: StoredCheckpoint, part: Manifest['parts'][number]): Uint8Array {
  const bytes = bytesOf(stored, part.name);
  if (matches(part, bytes)) return bytes;
  const fault = bytes.length === part.size ? 'fails its checksum' : `has ${bytes.length} bytes, not ${part.size}`;
  throw damaged(stored.name, `${part.name} ${fault}`);
}

/**
 * Checks that a case can be resumed from a checkpoint, reading one file at a time. If not, it throws an InputError whose
 * code is `checkpoint-damaged`, `checkpoint-version` or `case-changed`.
 */
export function inspectCheckpoint(given: Case, stored: StoredCheckpoint): CheckpointSummary {
  const { time, windows, end, parts, pictures } = locating(given.source, () => manifestFor(given, stored));
  for (const part of parts) soundPart(stored, part);
  return {
    ...{ time, windows, end, ranks: parts.length },
    pictures: pictures.map((seal) => ({ name: seal.name, matches: (bytes) => matches(seal, bytes) })),
  };
}

/** The refusal of a checkpoint whose state made this error. */
export function unusable({ name }: StoredCheckpoint, error: unknown): InputError {
  return damaged(name, `its state cannot be taken up (${(error as Error).message})`);
}

/** Runs work on the contents of a checkpoint. Checksums vouch for the bytes, but not for the program that wrote them. */
export function trusting<T>(stored: StoredCheckpoint, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (isInputError(error) || isSolveError(error)) throw error;
    throw unusable(stored, error);
  }
}

/** Collective. The parts that fall to this rank: its own, unless another number of ranks wrote them. */
export function loadCheckpoint(given: Case, stored: StoredCheckpoint, communicator: Communicator): unknown[] {
  const { rank, size } = communicator;
  const parts = communicator.broadcast(
    collectively(communicator, () => (rank === 0 ? manifestFor(given, stored).parts : undefined)),
  );
  return collectively(communicator, () =>
    parts.filter((_, k) => k % size === rank).map((part) => trusting(stored, () => readPart(soundPart(stored, part)))),
  );
}

/** Makes the collective function that writes a case's checkpoints. `state` gives what one rank saves. */
export function checkpointWriter(
  given: Case,
  communicator: Communicator,
  store: (file: CheckpointFile) => void,
): (about: Omit<Manifest, 'parts' | 'case'>, state: () => unknown) => void {
  let description: Manifest['case'] | undefined;
  return ({ time, end, windows, pictures }, state) => {
    const own = collectively(communicator, () => {
      const [name, bytes] = [`rank-${communicator.rank}.bin`, writePart(state())];
      store({ windows, name, bytes, last: false });
      return { name, ...sealOf(bytes) };
    });
    const parts = communicator.gather(own);
    collectively(communicator, () => {
      if (!parts) return;
      description ??= describeCase(given, end);
      const bytes = writeManifest({ time, end, windows, parts, pictures, case: description });
      store({ windows, name: MANIFEST, bytes, last: true });
    });
  };
}
