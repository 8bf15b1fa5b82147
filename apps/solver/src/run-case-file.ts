import { type CaseSummary, workersFor } from '@schwarzkit/cases';
import { SolveError } from '@schwarzkit/core';
import { availableParallelism } from 'node:os';
import { type CaseFileOptions, readCaseFile } from './files/case-file.js';
import { ResultFolder } from './files/result-folder.js';
import { now, runJob, type Timed, type WorkerOptions } from './jobs.js';

/** How to run a case file. */
export interface RunCaseFileOptions extends CaseFileOptions, WorkerOptions {
  /** The folder for the results. Without it, nothing is written. */
  readonly out?: string;
  /** Solves again, undivided and directly, and reports the distance. */
  readonly verify?: boolean;
}

/** What `schwarz run --json` prints. `files` has the paths written. */
export type RunSummary = CaseSummary & Timed & { readonly files: readonly string[] };

/** A failed solve that has fields to show: the last that were sound, or the best iterate. */
export type RunFailure = SolveError & { readonly summary: RunSummary };

/**
 * Solves a case file on worker threads. A failed solve never replaces an earlier result. If it has fields to show, it
 * throws a `RunFailure`, and its files are kept.
 */
export async function runCaseFile(file: string, options: RunCaseFileOptions = {}): Promise<RunSummary> {
  const { out, verify = false, onProgress } = options;
  const started = now();
  onProgress?.({ stage: 'reading' });
  const { case: given, registry, modules } = await readCaseFile(file, options);
  const folder = out === undefined ? undefined : new ResultFolder(out);
  const workers = options.workers ?? workersFor(given, availableParallelism(), registry);
  const read = now() - started;

  onProgress?.({ stage: 'starting workers' });
  const task = { case: given, verify, draft: folder?.draft };
  const { summary, files, failure } = await runJob({ kind: 'case', task, modules }, { ...options, workers, read });
  if (failure === undefined) return folder?.finish(files, summary) ?? { ...summary, files: [] };

  const place = folder?.forFailure;
  const code = summary.reason;
  const failed = { ...summary, error: { code, message: failure } };
  const kept = folder?.finish(files, failed, place) ?? { ...failed, files: [] };
  const message = place === undefined ? failure : `${failure} The output so far is in ${place}.`;
  throw Object.assign(new SolveError(code, message, { report: summary }), { summary: kept });
}
