import { type CaseProgress, type CaseSummary, workersFor } from '@schwarzkit/cases';
import { InputError, isInputError, isSolveError, SolveError } from '@schwarzkit/core';
import { availableParallelism } from 'node:os';
import { type CaseFileOptions, readCaseFile } from './files/case-file.js';
import { reportFile } from './files/report.js';
import { ResultFolder } from './files/result-folder.js';
import { takeUp } from './files/resume.js';
import { type Jobs, now, type OnSignal, runJob, type Timed, type WorkerOptions } from './jobs.js';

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

type Answer = Jobs['case']['answer'] & { summary: Timed };

/**
 * Runs `work` so that an interruption raises its flag where it `saves`, and otherwise cancels it. If it stops for the
 * flag, the error says how to go on.
 */
async function stoppable(
  { interrupt, signal }: RunCaseFileOptions,
  saves: () => boolean,
  work: (stop: Int32Array, control: { signal: AbortSignal; onSignal: OnSignal }) => Promise<Answer>,
): Promise<Answer> {
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const cancel = new AbortController();
  let heard: string | undefined;
  const raise = (): void => (saves() ? void Atomics.store(stop, 0, 1) : cancel.abort());
  const onSignal: OnSignal = (name, rank) => {
    heard = `Rank ${rank} got ${name}.`;
    raise();
  };
  if (interrupt?.aborted) raise();
  interrupt?.addEventListener('abort', raise);
  try {
    return await work(stop, { signal: AbortSignal.any([cancel.signal, signal ?? []].flat()), onSignal });
  } catch (error) {
    if (!isSolveError(error) || error.code !== 'cancelled' || signal?.aborted) throw error;
    throw new SolveError(
      'cancelled',
      stop[0] ? `${error.message} To go on, repeat the command with --resume.` : (heard ?? error.message),
    );
  } finally {
    interrupt?.removeEventListener('abort', raise);
  }
}

/** Reads the case here, and hands it to workers that share its arrays. */
async function readAndRun(file: string, options: RunCaseFileOptions): Promise<Answer> {
  const { out, verify = false, resume, ranks, onProgress } = options;
  const started = now();
  const { case: given, registry, modules } = await readCaseFile(file, options);
  const folder = out === undefined ? undefined : new ResultFolder(out);
  const warn = (warning: string): void => onProgress?.({ stage: 'reading', warning });
  const from = resume && folder ? takeUp(given, folder, warn, ranks?.size ?? options.workers) : undefined;
  const workers = ranks?.size ?? options.workers ?? from?.ranks ?? workersFor(given, availableParallelism(), registry);
  const read = now() - started;

  const saves = folder && given.time;
  onProgress?.({ stage: 'starting workers', end: saves?.end });
  const task = { case: given, verify, draft: folder?.draft, resume: from?.path };
  return stoppable(
    options,
    () => saves !== undefined,
    (stop, control) =>
      runJob(
        { kind: 'case', modules, task: { ...task, stop: saves && stop } },
        { ...options, ...control, workers, read },
      ),
  );
}

/** Has the ranks read the case, each its own pieces. */
function runInPieces(file: string, options: RunCaseFileOptions, workers: number): Promise<Answer> {
  const { set, plugins, limits, out, verify = false, resume = false } = options;
  let saves = false;
  function onProgress(progress: CaseProgress): void {
    if (progress.stage === 'starting workers') saves = progress.end !== undefined;
    options.onProgress?.(progress);
  }
  onProgress({ stage: 'starting workers' });
  const task = { file, options: { set, plugins, limits }, verify, out, resume };
  return stoppable(
    options,
    () => saves,
    (stop, control) =>
      runJob(
        { kind: 'file', modules: [], task: { ...task, stop } },
        { ...options, ...control, onProgress, workers, read: 0 },
      ),
  );
}

/** Writes the report of a solve that failed with no fields to show, and has the error say where. */
function withReport(error: unknown, file: string, out: string): unknown {
  if (!isSolveError(error) || error.code === 'cancelled') return error;
  const { code, message, report, solution } = error;
  const made = reportFile(file, { summary: report, failure: { code, message } });
  const saying = (news: string): SolveError =>
    new SolveError(code, `${message} ${news}`, { report, solution, cause: error });
  try {
    return saying(`The report is ${new ResultFolder(out).keepReport(made)}.`);
  } catch (refusal) {
    if (!isInputError(refusal)) throw refusal;
    return saying(`There is no report. ${refusal.message}`);
  }
}

/**
 * Solves a case file on worker threads. A failed solve never replaces an earlier result. If it has fields to show, it
 * throws a `RunFailure`, and its files are kept.
 */
export async function runCaseFile(file: string, options: RunCaseFileOptions = {}): Promise<RunSummary> {
  const { out, resume = false, ranks, onProgress } = options;
  if (resume && out === undefined) {
    throw new InputError('invalid-option', { key: 'resume', message: 'It needs out, where the checkpoint is.' });
  }
  onProgress?.({ stage: 'reading' });
  const solving = ranks && ranks.size > 1 ? runInPieces(file, options, ranks.size) : readAndRun(file, options);
  const { summary, files, exhibits, failure, ...begun } = await solving.catch((error: unknown) => {
    throw out === undefined ? error : withReport(error, file, out);
  });
  const folder = out === undefined ? undefined : new ResultFolder(out, begun);
  const error = failure === undefined ? undefined : { code: summary.reason, message: failure };
  if (folder) files.push(reportFile(file, { ...exhibits, summary, failure: error }));
  if (!error) {
    const listed = folder?.finish(files, summary) ?? { ...summary, files: [] };
    if (resume) folder?.tidy();
    return listed;
  }

  const place = folder?.forFailure;
  const failed = { ...summary, error };
  const kept = folder?.finish(files, failed, place) ?? { ...failed, files: [] };
  const message = place === undefined ? error.message : `${error.message} The output so far is in ${place}.`;
  throw Object.assign(new SolveError(error.code, message, { report: summary }), { summary: kept });
}
