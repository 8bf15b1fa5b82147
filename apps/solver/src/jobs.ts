import type { Case, CaseProgress, CaseSummary, Exhibits, MatrixProblem, ResultFile } from '@schwarzkit/cases';
import type { runMatrix, SolverSettings } from '@schwarzkit/cases';
import { launch, type LaunchOptions, share } from '@schwarzkit/parallel/node';
import type { CaseFileOptions } from './files/case-file.js';
import type { ScatteredAnswer, ScatteredTask } from './solve-scattered.js';

/** What the ranks can be asked to do, and what rank 0 answers. */
export interface Jobs {
  case: {
    /**
     * Files are wanted if there is a `draft`, the folder for those that are written as the run goes. `resume` is the
     * folder of a checkpoint. Rank 0 shares `stop` with the caller, who sets it to ask for a checkpoint and an end.
     */
    task: { case: Case; verify: boolean; draft?: string; resume?: string; stop?: Int32Array };
    answer: {
      summary: CaseSummary;
      files: ResultFile[];
      exhibits: Exhibits;
      failure?: string;
      draft?: string;
      resume?: string;
    };
  };
  /** A case that the ranks read themselves. Once they have, they say `starting workers` again, with its end if it saves. */
  file: {
    task: { file: string; options: CaseFileOptions; verify: boolean; out?: string; resume: boolean; stop: Int32Array };
    answer: Jobs['case']['answer'];
  };
  matrix: {
    task: { system: MatrixProblem; settings: SolverSettings };
    answer: ReturnType<typeof runMatrix>;
  };
  'matrix-files': { task: ScatteredTask; answer: ScatteredAnswer };
}

/** What every rank is given. */
export type Job = { [Kind in keyof Jobs]: { kind: Kind; task: Jobs[Kind]['task'] } }[keyof Jobs] & {
  modules: readonly string[];
};

/** What rank 0 returns. `began` is when all ranks were ready, by `now`. */
export interface Outcome<Answer> {
  readonly answer: Answer;
  readonly began: number;
  /** The seconds that they then spent on reading. */
  readonly read?: number;
}

/** Hears of a signal to a rank other than the first. */
export type OnSignal = (signal: string, rank: number) => void;

/** Ranks that exist already, such as the `world` of `@schwarzkit/mpi`. */
export interface Ranks {
  readonly size: number;
  readonly launch: <Result>(
    module: URL,
    options: Omit<LaunchOptions, 'workers'> & { onSignal?: OnSignal },
  ) => Promise<Result[]>;
}

/** Where to run work, and how to follow it. */
export interface WorkerOptions {
  /** In place of threads. `workers` is then their number. */
  readonly ranks?: Ranks;
  /** Default: the cores, if the problem is large enough to gain. */
  readonly workers?: number;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: CaseProgress) => void;
}

/** What a run on threads adds to a summary. */
export interface Timed {
  readonly workers: number;
  readonly seconds: {
    readonly read: number;
    readonly assemble: number;
    readonly setup: number;
    readonly solve: number;
  };
}

/** Seconds, on a clock that all threads share. */
export function now(): number {
  return (performance.timeOrigin + performance.now()) / 1000;
}

/** Runs a job on the given ranks, or on worker threads, which share its arrays. Starting them counts as set-up. */
export async function runJob<Kind extends keyof Jobs>(
  job: { kind: Kind; task: Jobs[Kind]['task']; modules: readonly string[] },
  {
    workers: threads,
    ranks,
    read,
    signal,
    onProgress,
    onSignal,
  }: WorkerOptions & { workers: number; read: number; onSignal?: OnSignal },
): Promise<Jobs[Kind]['answer'] & { summary: Timed }> {
  const launched = now();
  const workers = ranks?.size ?? threads;
  // A problem is often solved in less time than the packages take to load. Plugins must share them with the program,
  // and a case that is yet to be read may have some.
  const program = job.kind !== 'file' && job.modules.length === 0 ? './standalone/worker.js' : './worker.js';
  const [{ answer, began, read: readThere = 0 }] = await (ranks?.launch ?? launch)<Outcome<Jobs[Kind]['answer']>>(
    new URL(program, import.meta.url),
    {
      workers,
      data: share(job),
      signal,
      ...(onSignal && { onSignal }),
      onMessage: (message) => onProgress?.(message as CaseProgress),
    },
  );
  const { assemble, setup, solve } = answer.summary.seconds;
  const seconds = { read: read + readThere, assemble, setup: setup + began - launched, solve };
  return { ...answer, summary: { ...answer.summary, workers, seconds } };
}
