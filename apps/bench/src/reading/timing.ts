import { execFileSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beside } from '../harness/paths.js';
import { inScratchFolder } from '../harness/scratch.js';
import { inTurns, medianBy } from '../harness/turns.js';
import type { Kind, Sample } from './files.js';

/** One reading of a file, as `read-once.js` and the peers' driver print it. */
export interface Reading {
  /** From the path to the result, once the reader is imported. */
  readonly seconds: number;
  /** SciPy stops at a list of entries. This is its time up to sorted rows, which we always make. */
  readonly withRows?: number;
  /** Of the result's numbers, to show that all readers read the same. */
  readonly sum: number;
  /** What reading adds to the process's peak memory. */
  readonly bytes?: number;
}

/** Reads a file in a process of its own. */
export type Reader = (kind: Kind, file: string) => Reading;

export const ours: Reader = (kind, file) =>
  JSON.parse(execFileSync(process.execPath, [beside('./read-once.js'), kind, file], { encoding: 'utf8' })) as Reading;

/** Writes a sample, and has the readers take turns at it. Gives its size, and each reader's reading of median time. */
export function timeReaders(
  sample: Sample,
  scale: number,
  readers: readonly Reader[],
  repeats: number,
): { size: number; readings: Reading[] } {
  return inScratchFolder((folder) => {
    const file = join(folder, sample.kind === 'matrix' ? 'sample.mtx' : 'sample');
    writeFileSync(file, `${sample.lines(scale).join('\n')}\n`);
    const runs = inTurns(
      readers.map((read) => () => read(sample.kind, file)),
      repeats,
    );
    return { size: statSync(file).size, readings: runs.map((own) => medianBy(own, ({ seconds }) => seconds)) };
  });
}
