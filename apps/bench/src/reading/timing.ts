import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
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

function reader(program: string, script: string): Reader {
  const path = fileURLToPath(new URL(script, import.meta.url));
  return (kind, file) => JSON.parse(execFileSync(program, [path, kind, file], { encoding: 'utf8' })) as Reading;
}

export const ours = reader(process.execPath, './read-once.js');
export const peers = (python: string): Reader => reader(python, '../peers/reading.py');

/** Writes a sample, and has the readers take turns at it. Gives its size, and each reader's reading of median time. */
export function timeReaders(
  sample: Sample,
  scale: number,
  readers: readonly Reader[],
  repeats: number,
): { size: number; readings: Reading[] } {
  const folder = mkdtempSync(join(tmpdir(), 'schwarz-reading-'));
  const file = join(folder, sample.kind === 'matrix' ? 'sample.mtx' : 'sample');
  try {
    writeFileSync(file, `${sample.lines(scale).join('\n')}\n`);
    const rounds = Array.from({ length: repeats }, () => readers.map((read) => read(sample.kind, file)));
    const median = (r: number): Reading =>
      rounds.map((round) => round[r]).sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
    return { size: statSync(file).size, readings: readers.map((_, r) => median(r)) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

export function printHead(...columns: string[]): void {
  printRow(...columns);
  printRow(...columns.map(() => '---'));
}
