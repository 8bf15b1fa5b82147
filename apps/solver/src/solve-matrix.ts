import { matrixProblem, readSolverSettings, type SolverSettings, type SolveSummary } from '@schwarzkit/cases';
import { type Vector, worthwhileWorkers } from '@schwarzkit/cases';
import type { Limits, SparseMatrix } from '@schwarzkit/core';
import { readMatrixMarket, readMatrixMarketVector } from '@schwarzkit/io';
import { availableParallelism } from 'node:os';
import { PluginModules } from './files/plugin-modules.js';
import { readInput } from './files/read.js';
import { now, runJob, type Timed, type WorkerOptions } from './jobs.js';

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
  const matrix = typeof source === 'string' ? readMatrixMarket(readInput(source), { file: source, limits }) : source;
  const vector = typeof rhs === 'string' ? readMatrixMarketVector(readInput(rhs), { file: rhs, limits }) : rhs;
  const system = matrixProblem(
    matrix,
    ArrayBuffer.isView(vector) ? { values: vector, complex: matrix.complex } : vector,
    { matrix: typeof source === 'string' ? source : undefined, rhs: typeof rhs === 'string' ? rhs : undefined },
  );
  const read = now() - started;

  onProgress?.({ stage: 'starting workers' });
  const workers = options.workers ?? worthwhileWorkers(matrix.rows, availableParallelism());
  return runJob({ kind: 'matrix', task: { system, settings }, modules: modules.urls }, { ...options, workers, read });
}
