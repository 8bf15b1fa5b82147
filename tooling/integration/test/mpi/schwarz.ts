import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { mpiexec } from '../support/mpi.js';

const path = (relative) => fileURLToPath(new URL(`../../../../${relative}`, import.meta.url));
export const CLI = path('apps/solver/dist/cli.js');
export const example = (name) => path(`examples/${name}.yaml`);

/** A folder with these files in it, removed after the test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'schwarz-mpi-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

/** Starts the built command on some ranks. */
export const startSchwarz = (ranks, words, options) => mpiexec(ranks, [CLI, ...words, '--mpi', '--json'], options);

/** Runs it to its end. Its stdout must be one document. */
export async function schwarz(ranks, words, options) {
  const result = await startSchwarz(ranks, words, options).ended;
  try {
    return { ...result, json: JSON.parse(result.stdout) };
  } catch (cause) {
    throw new Error(`Exit code ${result.code}\n${result.stdout}\n${result.stderr}`, { cause });
  }
}
