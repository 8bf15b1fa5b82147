import { InputError, suggest } from '@schwarzkit/core';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than a file may be',
  ENAMETOOLONG: 'the name is too long',
  ERR_FS_FILE_TOO_LARGE: 'it is larger than 2 GiB',
};

/** Why a file operation failed, in plain words. */
export function causeOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES[code] ?? message;
}

/** The names in a folder. What is no folder has none. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return [];
    throw new InputError('file-unreadable', { message: `Cannot read "${folder}": ${causeOf(error)}.` });
  }
}

function neighbours(path: string): string {
  try {
    const hint = suggest(basename(path), readdirSync(dirname(path)));
    return /^Did you mean ".*?"\?/.exec(hint)?.[0] ?? 'Check the name.';
  } catch {
    return `The folder "${dirname(path)}" cannot be opened either.`;
  }
}

/** The path as given or, failing that, as another system spells it: with backslashes, or accents as separate marks. */
function spelling(path: string): string {
  const slashed = path.replaceAll('\\', '/');
  return [path, slashed.normalize('NFC'), slashed.normalize('NFD'), slashed].find((one) => existsSync(one)) ?? path;
}

/** A file's bytes. A file that cannot be read is bad input. */
export function readInput(path: string): Uint8Array {
  try {
    const found = spelling(path);
    const status = statSync(found);
    // A pipe ends, but a device need not.
    if (status.isCharacterDevice() || status.isBlockDevice()) throw new Error('it is a device');
    return readFileSync(found);
  } catch (error) {
    const hint = (error as NodeJS.ErrnoException).code === 'ENOENT' ? neighbours(path) : undefined;
    throw new InputError('file-unreadable', { message: `Cannot read "${path}": ${causeOf(error)}.`, hint });
  }
}
