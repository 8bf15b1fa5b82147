import { readSolverSettings, type SolverSettings, type SolveSummary } from '@schwarzkit/cases';
import { type Vector, worthwhileWorkers } from '@schwarzkit/cases';
import type { Limits, SparseMatrix } from '@schwarzkit/core';
import { availableParallelism } from 'node:os';
import { readSystem } from './files/matrix-files.js';
import { PluginModules } from './files/plugin-modules.js';
import { now, type Ranks, runJob, type Timed, type WorkerOptions } from './jobs.js';

/** How to solve a matrix. */
export interface SolveMatrixOptions extends WorkerOptions {
  /** A vector, or the path of a Matrix Market file. A bare array is real or complex as the matrix is. Default: ones. */
  readonly rhs?: Float64Array | Vector | string;
  /** As a case's `solver` key. */
  readonly solver?: SolverSettings;
  /** Overrides of `solver`, each `solver.key=value`. */
  readonly set?: readonly string[];
  /** Paths or package names of plugin modules. */
  readonly plugins?: readonly string[];
  readonly limits?: Limits;
}

/** What `schwarz solve --json` prints. */
export type MatrixSummary = SolveSummary & Timed & { readonly solutionNorm: number };

/** Solves A x = b on worker threads, from a matrix or the path of a Matrix Market file. */
export async function solveMatrix(
  source: SparseMatrix | string,
  options: SolveMatrixOptions = {},
): Promise<{ summary: MatrixSummary; solution: Vector }> {
  const { rhs, solver, set = [], plugins, limits, onProgress } = options;
  const modules = new PluginModules();
  const settings = readSolverSettings(set, await modules.registry(plugins), solver);

  const started = now();
  onProgress?.({ stage: 'reading' });
  const system = readSystem({ matrix: source, rhs, limits });
  const read = now() - started;

  onProgress?.({ stage: 'starting workers' });
  const workers = options.workers ?? worthwhileWorkers(system.matrix.rows, availableParallelism());
  return runJob({ kind: 'matrix', task: { system, settings }, modules: modules.urls }, { ...options, workers, read });
}

/** Solves A x = b from file to file, on ranks that share no memory. Rank 0 reads and writes, and keeps only its own rows. */
export async function solveMatrixFiles(
  matrix: string,
  options: SolveMatrixOptions & { readonly ranks: Ranks; readonly out?: string },
): Promise<MatrixSummary> {
  const { rhs, solver, set = [], plugins, limits, ranks, out } = options;
  const modules = new PluginModules();
  const settings = readSolverSettings(set, await modules.registry(plugins), solver);
  const { summary, read } = await runJob(
    { kind: 'matrix-files', task: { input: { matrix, rhs, limits }, settings, out }, modules: modules.urls },
    { ...options, workers: ranks.size, read: 0 },
  );
  return { ...summary, seconds: { ...summary.seconds, read } };
}
