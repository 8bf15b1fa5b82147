import { type CaseSummary, workersFor } from '@schwarzkit/cases';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { type CaseFileOptions, readCaseFile } from './files/case-file.js';
import { checkFolder, writeTogether } from './files/write.js';
import { now, runJob, type Timed, type WorkerOptions } from './jobs.js';

/** How to run a case file. */
export interface RunCaseFileOptions extends CaseFileOptions, WorkerOptions {
  /** The folder for the results. Without it, nothing is written. */
  readonly out?: string;
  /** Solves again with `method: direct`, and reports the distance. */
  readonly verify?: boolean;
}

/** What `schwarz run --json` prints. `files` has the paths written. */
export type RunSummary = CaseSummary & Timed & { readonly files: readonly string[] };

/** Solves a case file on worker threads. The results are written only if every domain is solved. */
export async function runCaseFile(file: string, options: RunCaseFileOptions = {}): Promise<RunSummary> {
  const { out, verify = false, onProgress } = options;
  const started = now();
  onProgress?.({ stage: 'reading' });
  const { case: given, registry, modules } = await readCaseFile(file, options);
  if (out !== undefined) checkFolder(out);
  const workers = options.workers ?? workersFor(given, availableParallelism(), registry);
  const read = now() - started;

  onProgress?.({ stage: 'starting workers' });
  const task = { case: given, verify, files: out !== undefined };
  const answer = await runJob({ kind: 'case', task, modules }, { ...options, workers, read });
  if (out === undefined) return { ...answer.summary, files: [] };

  const files = answer.files.map(({ name, bytes }) => ({ path: join(out, name), bytes }));
  const path = join(out, 'summary.json');
  const summary = { ...answer.summary, files: [...files.map((other) => other.path), path] };
  writeTogether([...files, { path, bytes: `${JSON.stringify(summary, null, 2)}\n` }]);
  return summary;
}
