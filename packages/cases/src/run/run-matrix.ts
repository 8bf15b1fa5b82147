import {
  type Communicator,
  InputError,
  type Progress,
  type Registry,
  type SparseMatrix,
  within,
} from '@schwarzkit/core';
import { toComplex } from '@schwarzkit/linalg';
import { singleRank } from '@schwarzkit/parallel';
import type { RowBlock } from '@schwarzkit/schwarz';
import { defaultRegistry } from '../registry.js';
import { conforming } from '../schema/conform.js';
import { scatterSystem, type SolverSettings, solveSystem } from '../solver/index.js';
import { aboutSystem, type CaseProgress } from './progress.js';
import { euclideanNorm, type SolveSummary, summarize } from './summary.js';

/** A x = b, with A and b both real or both complex. */
export interface MatrixProblem {
  readonly matrix: SparseMatrix;
  readonly rhs: Float64Array;
}

/** A vector that may be complex, with real and imaginary parts interleaved. */
export interface Vector {
  readonly values: Float64Array;
  readonly complex: boolean;
}

/** Pairs a matrix with a right-hand side, all ones by default. If either is complex, both become so. */
export function matrixProblem(
  matrix: SparseMatrix,
  rhs?: Vector,
  files: { readonly matrix?: string; readonly rhs?: string } = {},
): MatrixProblem {
  const { rows, columns } = matrix;
  if (rows !== columns || rows === 0) {
    const message = `The matrix is ${rows} × ${columns}, so it is ${rows === columns ? 'empty' : 'not square'}.`;
    const hint = columns === 1 ? 'Is this the right-hand side?' : 'A system needs as many equations as unknowns.';
    throw new InputError('matrix-not-square', { file: files.matrix, message, hint });
  }
  const { values, complex } = rhs ?? { values: new Float64Array(rows).fill(1), complex: false };
  const length = values.length / (complex ? 2 : 1);
  if (length !== rows) {
    const message = `The right-hand side has ${length} entries, but the matrix has ${rows} rows.`;
    throw new InputError('rhs-length', { file: files.rhs, message, hint: 'Give one entry for each row.' });
  }
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    const message = `Entry ${(complex ? bad >> 1 : bad) + 1} of the right-hand side is ${values[bad]}.`;
    throw new InputError('rhs-not-finite', { file: files.rhs, message });
  }
  if (complex === matrix.complex) return { matrix, rhs: values };
  if (complex) return { matrix: toComplex(matrix), rhs: values };
  return { matrix, rhs: new Float64Array(2 * rows).map((_, i) => (i % 2 ? 0 : values[i / 2])) };
}

/** Collective. Deals out a problem that rank 0 alone passes, for `runMatrix` with the same settings. */
export function scatterMatrix(
  problem: MatrixProblem | undefined,
  settings: SolverSettings,
  { registry, communicator }: { registry?: Registry; communicator: Communicator },
): RowBlock {
  const options = { registry: conforming(registry ?? defaultRegistry(), {}), communicator };
  return within({ key: 'solver' }, () => scatterSystem(problem, settings, options));
}

/** Solves a bare matrix as a case's `solver` key would. It is collective, and every rank gets the answer, or its rows of it. */
export function runMatrix(
  system: MatrixProblem | RowBlock,
  settings: SolverSettings = {},
  options: { registry?: Registry; communicator?: Communicator; onProgress?: (progress: CaseProgress) => void } = {},
): { summary: SolveSummary & { readonly solutionNorm: number }; solution: Vector } {
  const { communicator = singleRank() } = options;
  const { columns: unknowns, complex } = 'block' in system ? system.block : system.matrix;
  const about = aboutSystem(unknowns, settings);
  const onProgress = (news: Progress): void => options.onProgress?.({ ...news, ...about });
  const registry = conforming(options.registry ?? defaultRegistry(), {});
  const answer = within({ key: 'solver' }, () => solveSystem(system, settings, { registry, communicator, onProgress }));
  const own = euclideanNorm(answer.solution);
  const solutionNorm = 'block' in system ? euclideanNorm(Float64Array.from(communicator.allGather(own))) : own;
  return { summary: { ...summarize(answer, unknowns), solutionNorm }, solution: { values: answer.solution, complex } };
}
