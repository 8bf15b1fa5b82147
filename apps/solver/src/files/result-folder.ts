import type { ResultFile } from '@schwarzkit/cases';
import { existsSync, readdirSync, renameSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { checkFolder, writeTogether, writing } from './write.js';

/** Where a run's files go. A time series grows in a folder of its own, so an earlier result stays whole until the end. */
export class ResultFolder {
  /** Made when its first file is written. */
  readonly draft: string;

  constructor(private readonly out: string) {
    checkFolder(out);
    let name = 'partial';
    for (let copy = 2; existsSync(join(out, name)); copy++) name = `partial-${copy}`;
    this.draft = join(out, name);
  }

  /** The folder for the output of a failed run: the one asked for, unless that holds a result. */
  get forFailure(): string {
    return ['summary.json', 'solution.pvd'].some((name) => existsSync(join(this.out, name))) ? this.draft : this.out;
  }

  /** Puts the series and the last files in `folder`, with `summary.json`, which lists them all. */
  finish<Summary>(files: readonly ResultFile[], summary: Summary, folder = this.out): Summary & { files: string[] } {
    const { draft } = this;
    const last = files.map(({ name }) => name);
    const series = existsSync(draft) ? readdirSync(draft).filter((name) => !last.includes(name)) : [];
    const listed = { ...summary, files: [...series.sort(), ...last, 'summary.json'].map((name) => join(folder, name)) };
    const all = [...files, { name: 'summary.json', bytes: `${JSON.stringify(listed, null, 2)}\n` }];
    if (series.length === 0) {
      writeTogether(all.map(({ name, bytes }) => ({ path: join(folder, name), bytes })));
      return listed;
    }
    // Everything is on the disk before anything replaces an earlier file.
    writeTogether(all.map(({ name, bytes }) => ({ path: join(draft, name), bytes })));
    if (folder === draft) return listed;
    for (const name of [...series, ...all.map((file) => file.name)]) {
      writing(join(folder, name), () => renameSync(join(draft, name), join(folder, name)));
    }
    writing(draft, () => rmdirSync(draft));
    return listed;
  }
}
