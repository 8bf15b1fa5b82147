import { type Case, type CaseSummary, workersFor } from '@schwarzkit/cases';
import { InputError, isSolveError, SolveError } from '@schwarzkit/core';
import { availableParallelism } from 'node:os';
import { type CaseFileOptions, readCaseFile } from './files/case-file.js';
import { ResultFolder } from './files/result-folder.js';
import { chooseCheckpoint, type Resumable } from './files/resume.js';
import { now, runJob, type Timed, type WorkerOptions } from './jobs.js';

/** How to run a case file. */
export interface RunCaseFileOptions extends CaseFileOptions, WorkerOptions {
  /** The folder for the results. Without it, nothing is written. */
  readonly out?: string;
  /** Solves again, undivided and directly, and reports the distance. */
  readonly verify?: boolean;
  /** Goes on from the checkpoint in `out`. If there is none, it warns and starts from the beginning. */
  readonly resume?: boolean;
  /** As Ctrl-C: a transient run that has `out` ends its window and saves a checkpoint. `signal` ends a run at once. */
  readonly interrupt?: AbortSignal;
}

/** What `schwarz run --json` prints. `files` has the paths written. */
export type RunSummary = CaseSummary & Timed & { readonly files: readonly string[] };

/** A failed solve that has fields to show: the last that were sound, or the best iterate. */
export type RunFailure = SolveError & { readonly summary: RunSummary };

/** Finds the checkpoint to go on from, and makes the folder ready for that. */
function takeUp(given: Case, folder: ResultFolder, out: string, options: RunCaseFileOptions): Resumable | undefined {
  const warn = (warning: string): void => options.onProgress?.({ stage: 'reading', warning });
  const from = chooseCheckpoint(given, [...folder.drafts, out], warn);
  if (!from) {
    const why = given.time ? `There is no checkpoint in "${out}"` : 'A steady case has no checkpoints';
    warn(`${why}, so the run starts from the beginning.`);
    return undefined;
  }
  const lost = folder.takeUp(from);
  if (lost.length > 0) warn(`Earlier pictures are missing or changed, ${lost.length} in all, from ${lost[0]} on.`);
  const ranks = options.ranks?.size ?? options.workers ?? from.ranks;
  if (ranks !== from.ranks)
    warn(`The number of workers was ${from.ranks} and is now ${ranks}, so the last digits may differ.`);
  return from;
}

/** Runs `work` with a flag that `interrupt` raises, and says how to go on if it stops for that. */
async function stoppable<T>(
  { interrupt, signal }: RunCaseFileOptions,
  work: (stop: Int32Array, raise: () => void) => Promise<T>,
): Promise<T> {
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const raise = (): void => void Atomics.store(stop, 0, 1);
  if (interrupt?.aborted) raise();
  interrupt?.addEventListener('abort', raise);
  try {
    return await work(stop, raise);
  } catch (error) {
    if (!isSolveError(error) || error.code !== 'cancelled' || !stop[0] || signal?.aborted) throw error;
    throw new SolveError('cancelled', `${error.message} To go on, repeat the command with --resume.`);
  } finally {
    interrupt?.removeEventListener('abort', raise);
  }
}

/**
 * Solves a case file on worker threads. A failed solve never replaces an earlier result. If it has fields to show, it
 * throws a `RunFailure`, and its files are kept.
 */
export async function runCaseFile(file: string, options: RunCaseFileOptions = {}): Promise<RunSummary> {
  const { out, verify = false, resume = false, signal, interrupt, onProgress } = options;
  if (resume && out === undefined) {
    throw new InputError('invalid-option', { key: 'resume', message: 'It needs out, where the checkpoint is.' });
  }
  const started = now();
  onProgress?.({ stage: 'reading' });
  const { case: given, registry, modules } = await readCaseFile(file, options);
  const folder = out === undefined ? undefined : new ResultFolder(out);
  const from = resume && folder ? takeUp(given, folder, out as string, options) : undefined;
  const workers = options.workers ?? from?.ranks ?? workersFor(given, availableParallelism(), registry);
  const read = now() - started;

  const saves = folder && given.time;
  onProgress?.({ stage: 'starting workers', end: saves?.end });
  const job = { kind: 'case', modules } as const;
  const task = { case: given, verify, draft: folder?.draft, resume: from?.path };
  const settings = { ...options, workers, read };
  const { summary, files, failure } = await (saves
    ? stoppable(options, (stop, onSignal) => runJob({ ...job, task: { ...task, stop } }, { ...settings, onSignal }))
    : runJob({ ...job, task }, { ...settings, signal: AbortSignal.any([signal ?? [], interrupt ?? []].flat()) }));
  if (failure === undefined) {
    const listed = folder?.finish(files, summary) ?? { ...summary, files: [] };
    if (resume) folder?.tidy();
    return listed;
  }

  const place = folder?.forFailure;
  const code = summary.reason;
  const failed = { ...summary, error: { code, message: failure } };
  const kept = folder?.finish(files, failed, place) ?? { ...failed, files: [] };
  const message = place === undefined ? failure : `${failure} The output so far is in ${place}.`;
  throw Object.assign(new SolveError(code, message, { report: summary }), { summary: kept });
}
