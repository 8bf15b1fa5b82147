import { InputError, isInputError } from '@schwarzkit/core';
import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, realpathSync, renameSync } from 'node:fs';
import { rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { causeOf } from './read.js';

const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG'];
/** Some systems cannot force a folder, or a file opened for reading, to the disk. */
const NO_FLUSH = ['EISDIR', 'EINVAL', 'EPERM', 'ENOTSUP', 'EBADF'];

const codeOf = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? '';

function unwritable(path: string, cause: string, hint = 'Choose another place with --out.'): InputError {
  return new InputError('file-unwritable', { message: `Cannot write "${path}": ${cause}.`, hint });
}

/** Runs `work`, and turns its failure into a refusal to write `path`. */
export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (isInputError(error)) throw error;
    const hint = 'Earlier results and checkpoints are as they were. Make room, or choose another place with --out.';
    throw unwritable(path, causeOf(error), NO_ROOM.includes(codeOf(error)) ? hint : undefined);
  }
}

/** Forces a file, or the names in a folder, to the disk. One that has been removed needs nothing. */
export function flush(path: string): void {
  let file: number | undefined;
  try {
    fsyncSync((file = openSync(path, 'r')));
  } catch (error) {
    if (![...NO_FLUSH, 'ENOENT'].includes(codeOf(error))) throw error;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds something, or is gone already.
  }
}

/** Whether a name is one that a file has while it is being written. */
export function isTemporary(name: string): boolean {
  return /^\.schwarz-[\da-f-]{36}\.tmp$/.test(name);
}

const draftIn = (folder: string): string => join(folder, `.schwarz-${randomUUID()}.tmp`);
const statusOf = (path: string): ReturnType<typeof statSync> =>
  writing(path, () => statSync(path, { throwIfNoEntry: false }));

/** Finds out, leaving nothing behind, whether files can be put in `folder`, which need not exist yet. */
export function checkFolder(folder: string, named = folder): void {
  if (folder === '') throw unwritable(named, 'the path is empty');
  if (statusOf(folder)?.isDirectory() === false) throw unwritable(named, `"${folder}" is a file, not a folder`);
  let existing = resolve(folder);
  while (!existsSync(existing) && existing !== dirname(existing)) existing = dirname(existing);
  // Permission bits do not tell of quotas, read-only mounts or access lists. A trial does.
  const draft = draftIn(existing);
  writing(named, () => writeFileSync(draft, '', { flag: 'wx' }));
  rmSync(draft);
}

/**
 * Writes every file under a temporary name and to the disk, and only then moves them all into place.
 * So a full disk leaves the earlier files as they were, and no file is ever seen half written.
 */
export function writeTogether(files: readonly { readonly path: string; readonly bytes: Uint8Array | string }[]): void {
  const drafts = files.map(({ path }) => draftIn(dirname(path)));
  try {
    files.forEach(({ path, bytes }, i) => {
      if (statusOf(path)?.isDirectory()) throw unwritable(path, 'it is a folder');
      writing(path, () => {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(drafts[i], bytes, { flag: 'wx', flush: true });
      });
    });
    files.forEach(({ path }, i) => writing(path, () => renameSync(drafts[i], path)));
    for (const folder of new Set(files.map(({ path }) => dirname(path)))) writing(folder, () => flush(folder));
  } finally {
    for (const draft of drafts) if (existsSync(draft)) rmSync(draft);
  }
}

/** Writes one file of a run that is still going. It is never seen half written, but is not forced to the disk. */
export function writeDraft(path: string, bytes: Uint8Array): void {
  const draft = draftIn(dirname(path));
  try {
    writing(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(draft, bytes, { flag: 'wx' });
      renameSync(draft, path);
    });
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Writes pieces as they come. A failure to make one is passed on as it is. */
function writePieces(path: string, named: string, pieces: Iterable<Uint8Array>, flag: 'w' | 'wx'): void {
  const file = writing(named, () => openSync(path, flag));
  try {
    for (const piece of pieces) writing(named, () => writeFileSync(file, piece));
    if (flag === 'wx') writing(named, () => fsyncSync(file));
  } finally {
    closeSync(file);
  }
}

/** Checks now that one file can be written, and returns the function that writes it later, whole or not at all. */
export function fileWriter(given: string): (pieces: Iterable<Uint8Array>) => void {
  const status = statusOf(given);
  if (status?.isDirectory() || /(^|[\\/])$/.test(given)) throw unwritable(given, 'a file name is needed, not a folder');
  // A pipe or a device must be written to, not replaced.
  if (status && !status.isFile()) return (pieces) => writePieces(given, given, pieces, 'w');
  const path = status ? realpathSync(given) : given;
  checkFolder(dirname(path), given);
  return (pieces) => {
    const draft = draftIn(dirname(path));
    writing(path, () => mkdirSync(dirname(path), { recursive: true }));
    try {
      writePieces(draft, path, pieces, 'wx');
      writing(path, () => renameSync(draft, path));
      writing(path, () => flush(dirname(path)));
    } finally {
      rmSync(draft, { force: true });
    }
  };
}
