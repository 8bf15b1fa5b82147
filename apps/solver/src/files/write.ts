import { InputError } from '@schwarzkit/core';
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { causeOf } from './read.js';

function unwritable(path: string, cause: string): InputError {
  const hint = 'Choose another place with --out.';
  return new InputError('file-unwritable', { message: `Cannot write "${path}": ${cause}.`, hint });
}

/** Runs `work`, and turns its failure into a refusal to write `path`. */
export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw unwritable(path, causeOf(error));
  }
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

/** Checks now that one file can be written, and returns the function that writes it later. */
export function fileWriter(given: string): (bytes: Uint8Array) => void {
  const status = statusOf(given);
  if (status?.isDirectory() || /(^|[\\/])$/.test(given)) throw unwritable(given, 'a file name is needed, not a folder');
  // A pipe or a device must be written to, not replaced.
  if (status && !status.isFile()) return (bytes) => writing(given, () => writeFileSync(given, bytes));
  const path = status ? realpathSync(given) : given;
  checkFolder(dirname(path), given);
  return (bytes) => writeTogether([{ path, bytes }]);
}
