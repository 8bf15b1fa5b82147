import type { CheckpointFile, StoredCheckpoint } from '@schwarzkit/cases';
import { closeSync, fstatSync, mkdirSync, openSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { causeOf, namesIn } from './read.js';
import { flush, removeIfEmpty, writing } from './write.js';

/** The folder, among a run's files, that holds its checkpoints. */
export const CHECKPOINTS = 'checkpoint';

const WHOLE = /^window-\d{8,}$/;
const UNFINISHED = /^window-\d{8,}\.tmp$/;
/** The last checkpoint, and the one to fall back on. */
const KEPT = 2;

/** Unlike `readFileSync`, it goes beyond 2 GiB. */
function readLarge(path: string): Uint8Array {
  const file = openSync(path, 'r');
  try {
    const bytes = new Uint8Array(fstatSync(file).size);
    for (let at = 0, got = 1; got > 0 && at < bytes.length; at += got)
      got = readSync(file, bytes.subarray(at, at + 2 ** 30));
    return bytes;
  } finally {
    closeSync(file);
  }
}

/** The checkpoint in a folder. */
export function storedAt(path: string): StoredCheckpoint {
  return {
    name: path,
    read(file) {
      try {
        return readLarge(join(path, file));
      } catch (cause) {
        throw new Error(causeOf(cause), { cause });
      }
    },
  };
}

/** A run's checkpoints, a folder each. One gets its name only when all of it is on the disk, and loses it first. */
export class CheckpointFolder {
  private readonly path: string;

  constructor(private readonly run: string) {
    this.path = join(run, CHECKPOINTS);
  }

  /** Their paths, the latest first. */
  list(): string[] {
    const names = namesIn(this.path).filter((name) => WHOLE.test(name));
    return names.sort((a, b) => b.length - a.length || (a < b ? 1 : -1)).map((name) => join(this.path, name));
  }

  store({ windows, name, bytes, last }: CheckpointFile): void {
    const whole = join(this.path, `window-${String(windows).padStart(8, '0')}`);
    const unfinished = `${whole}.tmp`;
    writing(join(whole, name), () => {
      try {
        mkdirSync(unfinished, { recursive: true });
        writeFileSync(join(unfinished, name), bytes, { flush: true });
      } catch (error) {
        rmSync(join(unfinished, name), { force: true });
        removeIfEmpty(unfinished);
        throw error;
      }
      if (!last) return;
      flush(unfinished);
      renameSync(unfinished, whole);
      [this.path, this.run].forEach(flush);
    });
    if (last) this.remove(this.list().slice(KEPT));
  }

  /** Removes these, and any that was never finished. */
  remove(checkpoints: readonly string[]): void {
    const sweep = (): void => {
      for (const name of namesIn(this.path).filter((one) => UNFINISHED.test(one)))
        rmSync(join(this.path, name), { recursive: true, force: true });
    };
    writing(this.path, () => {
      sweep();
      for (const path of checkpoints) renameSync(path, `${path}.tmp`);
      sweep();
    });
    removeIfEmpty(this.path);
  }

  /**
   * Puts them in the place of another folder's, but for an `origin` there that is still needed to fall back on. The latest
   * goes last, so that it is always here or there.
   */
  moveTo(other: CheckpointFolder, origin?: string): void {
    const own = this.list();
    if (own.length > 0) other.remove(other.list().filter((path) => path !== origin || own.length >= KEPT));
    for (const path of own.reverse()) {
      writing(other.path, () => {
        mkdirSync(other.path, { recursive: true });
        renameSync(path, join(other.path, basename(path)));
        flush(other.path);
      });
    }
    this.remove([]);
  }
}
