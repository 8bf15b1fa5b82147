import type { ResultFile } from '@schwarzkit/cases';
import { existsSync, linkSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { CheckpointFolder, CHECKPOINTS } from './checkpoint-folder.js';
import { namesIn } from './read.js';
import { FAILED_REPORT, REPORT } from './report.js';
import type { Resumable } from './resume.js';
import { checkFolder, flush, isTemporary, removeIfEmpty, writeTogether, writing } from './write.js';

const DRAFT = /^partial(-\d+)?$/;
const PICTURE = /-\d{4,}(-\d+)?(@\d+)?\.p?vtu$/;
/** What a series writes again as it grows. */
const INDEXES = ['solution.pvd', 'history.csv'];

function contentsOf(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** A second name for a file costs no space, but not every file system has such. */
function duplicate(from: string, to: string): void {
  rmSync(to, { force: true });
  try {
    linkSync(from, to);
  } catch {
    writeTogether([{ path: to, bytes: readFileSync(from) }]);
  }
}

/**
 * Where a run's files go. A time series grows in a folder of its own, with its checkpoints, so an earlier result stays
 * whole until the end, and so does a run that was stopped.
 */
export class ResultFolder {
  /** Made when its first file is written. */
  draft: string;
  /** The checkpoint that the run went on from. */
  private origin?: string;

  /** A run that has begun gives its draft, and the checkpoint that it went on from. */
  constructor(
    readonly out: string,
    { draft, resume }: { readonly draft?: string; readonly resume?: string } = {},
  ) {
    if (draft === undefined) checkFolder(out);
    let name = 'partial';
    for (let copy = 2; existsSync(join(out, name)); copy++) name = `partial-${copy}`;
    [this.draft, this.origin] = [draft ?? join(out, name), resume];
  }

  /** The folders of the runs that did not finish, the latest first. */
  get drafts(): string[] {
    const names = namesIn(this.out).filter((name) => DRAFT.test(name));
    return names.sort((a, b) => b.length - a.length || (a < b ? 1 : -1)).map((name) => join(this.out, name));
  }

  private get holdsResult(): boolean {
    return ['summary.json', 'solution.pvd'].some((name) => existsSync(join(this.out, name)));
  }

  /** The folder for the output of a failed run: the one asked for, unless that holds a result. */
  get forFailure(): string {
    return this.holdsResult ? this.draft : this.out;
  }

  /** Keeps the report of a run that left nothing else, beside that of an earlier result. Returns its path. */
  keepReport({ bytes }: ResultFile): string {
    const path = join(this.out, this.holdsResult ? FAILED_REPORT : REPORT);
    writeTogether([{ path, bytes }]);
    return path;
  }

  /** Makes the draft what it was at a checkpoint. Returns the pictures that are no longer to be had. */
  takeUp({ path, run, damaged, pictures }: Resumable): string[] {
    const { out } = this;
    this.origin = path;
    if (run !== out) {
      this.draft = run;
      new CheckpointFolder(run).remove(damaged);
      const wanted = new Set(pictures.map(({ name }) => name));
      const isStale = (name: string): boolean =>
        isTemporary(name) || name === 'summary.json' || name === REPORT || (PICTURE.test(name) && !wanted.has(name));
      for (const name of namesIn(run).filter(isStale)) writing(run, () => rmSync(join(run, name)));
    }
    const { draft } = this;
    return writing(draft, () => {
      mkdirSync(draft, { recursive: true });
      return pictures.flatMap((picture) => {
        const { name } = picture;
        // A run that had finished, or was doing so, has moved them out.
        const home = [draft, out].find((folder) => picture.matches(contentsOf(join(folder, name)) ?? new Uint8Array()));
        if (home === out) duplicate(join(out, name), join(draft, name));
        return home ? [] : name;
      });
    });
  }

  /** Puts the series and the last files in `folder`, with `summary.json`, which lists them all. */
  finish<Summary>(files: readonly ResultFile[], summary: Summary, folder = this.out): Summary & { files: string[] } {
    const { draft } = this;
    const last = [...files.map(({ name }) => name), 'summary.json'];
    const series = namesIn(draft).filter((name) => !last.includes(name) && name !== CHECKPOINTS && !isTemporary(name));
    const listed = { ...summary, files: [...series.sort(), ...last].map((name) => join(folder, name)) };
    const all = [...files, { name: 'summary.json', bytes: `${JSON.stringify(listed, null, 2)}\n` }];
    const place = existsSync(draft) ? draft : folder;
    // Everything is on the disk before anything replaces an earlier file.
    for (const name of series) writing(join(draft, name), () => flush(join(draft, name)));
    writeTogether(all.map(({ name, bytes }) => ({ path: join(place, name), bytes })));
    writing(folder, () => rmSync(join(folder, FAILED_REPORT), { force: true }));
    if (place === folder) return listed;
    for (const name of [...series, ...last]) {
      writing(join(folder, name), () => {
        renameSync(join(draft, name), join(folder, name));
        // Where both were names of one file, both are still there.
        rmSync(join(draft, name), { force: true });
      });
    }
    writing(folder, () => flush(folder));
    new CheckpointFolder(draft).moveTo(new CheckpointFolder(folder), this.origin);
    removeIfEmpty(draft);
    return listed;
  }

  /** Removes what killed runs left, where they have no checkpoint and no picture that the result has not. */
  tidy(): void {
    const { out } = this;
    for (const draft of this.drafts) {
      const checkpoints = new CheckpointFolder(draft);
      const names = namesIn(draft).filter((name) => name !== CHECKPOINTS);
      const isSpare = (name: string): boolean => {
        if (isTemporary(name) || INDEXES.includes(name)) return true;
        const [own, result] = [draft, out].map((folder) => contentsOf(join(folder, name)));
        return own !== undefined && result !== undefined && own.equals(result);
      };
      if (checkpoints.list().length > 0 || !names.every(isSpare)) continue;
      checkpoints.remove([]);
      for (const name of names) writing(draft, () => rmSync(join(draft, name)));
      removeIfEmpty(draft);
    }
    new CheckpointFolder(out).remove([]);
    for (const name of namesIn(out).filter(isTemporary)) writing(out, () => rmSync(join(out, name), { force: true }));
  }
}
