import {
  isSolveError,
  SolveError,
  type Choice,
  type Communicator,
  type Progress,
  type Registry,
  type Solved,
  type SolveReport,
} from '@schwarzkit/core';
import { singleRank } from '@schwarzkit/parallel';
import { checkSolver } from './check.js';
import type { MethodRequest, PreparedSolver, SolvingMethod } from './method.js';
import { methodFor } from './resolve.js';
import { nameOf, type SolverSettings } from './settings.js';
import { subjectOf, type System } from './subject.js';

export interface SolveSystemOptions {
  readonly registry: Registry;
  readonly communicator?: Communicator;
  readonly onProgress?: (progress: Progress) => void;
}

export interface SystemSolution extends Solved, Pick<PreparedSolver, 'subdomains' | 'partOf'> {
  /** Attempts that failed are included. */
  readonly seconds: { readonly assemble: number; readonly setup: number; readonly solve: number };
}

/** What the attempts at one system share. */
interface Job {
  readonly communicator: Communicator;
  readonly onProgress: (progress: Progress) => void;
  readonly seconds: { assemble: number; setup: number; solve: number };
  readonly choices: Choice[];
}

/** Uniform on [0, 1), from a hash of the seed and the position, so that it does not depend on the ranks. */
function randomVector(length: number, seed: number): Float64Array {
  return Float64Array.from({ length }, (_, i) => {
    let bits = Math.imul(i + 1, 0x9e3779b1) ^ Math.imul(seed, 0x85ebca6b);
    for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x2c1b3c6d);
    return (bits >>> 0) / 2 ** 32;
  });
}

function timed<T>(job: Job, stage: 'setup' | 'solve', work: () => T): T {
  job.onProgress({ stage });
  const began = performance.now();
  try {
    return work();
  } finally {
    job.seconds[stage] += (performance.now() - began) / 1000;
  }
}

function solveBy(method: SolvingMethod, request: MethodRequest, job: Job): SystemSolution {
  const { settings, subject } = request;
  const name = nameOf(settings.method ?? 'auto');
  const unused = Object.keys(settings).filter((key) => !['method', 'tolerance', ...method.uses].includes(key));
  const choices = [
    ...job.choices,
    ...unused.map((what) => ({ what, value: 'ignored', why: `${name} has no use for it` })),
  ];
  const labelled = (report: SolveReport): SolveReport => ({
    ...report,
    method: report.method === name ? name : `${name} + ${report.method}`,
    choices: [...choices, ...report.choices],
  });

  let solver: PreparedSolver | undefined;
  try {
    const prepared = (solver = timed(job, 'setup', () => method.prepare(request, job.communicator)));
    job.seconds.setup -= prepared.assemblySeconds;
    job.seconds.assemble += prepared.assemblySeconds;
    choices.push(...prepared.choices);
    const { krylov, restart, damping, tolerance, maxIterations, start } = settings;
    const { solution, report } = timed(job, 'solve', () =>
      prepared.solve({
        ...{ krylov, restart, damping, tolerance, maxIterations },
        start:
          typeof start === 'object' ? randomVector((subject.complex ? 2 : 1) * subject.size, start.random) : undefined,
        onIteration: (iteration, residual) => job.onProgress({ stage: 'solve', iteration, residual }),
      }),
    );
    const { subdomains, partOf } = prepared;
    return { solution, report: labelled(report), subdomains, partOf, seconds: job.seconds };
  } catch (error) {
    if (!isSolveError(error) || error.code === 'cancelled') throw error;
    // A failure during set-up leaves the zero vector as the answer so far.
    const untried = { method: name, converged: false, reason: error.code, iterations: 0, residual: 1, history: [1] };
    const report = labelled(error.report ?? { ...untried, choices: [] });
    throw new SolveError(error.code, error.message, { report, solution: error.solution, cause: error });
  } finally {
    solver?.dispose();
  }
}

function solveRequest(request: MethodRequest, job: Job): SystemSolution {
  const method = methodFor(request.registry, request.settings.method);
  if (!('attempts' in method)) return solveBy(method, request, job);

  let failure: SolveError | undefined;
  for (const { settings, why } of method.attempts(request)) {
    const name = nameOf(settings.method ?? 'auto');
    if (failure) {
      const { code, report, message } = failure;
      const failed = `${report?.method} failed (${code}) after ${report?.iterations} iterations`;
      job.choices.push({ what: 'fallback', value: name, why: `${failed}; ${why}` });
      job.onProgress({ stage: 'setup', warning: `${message} Falling back to ${name}.` });
    } else job.choices.push({ what: 'method', value: name, why });
    try {
      return solveRequest({ ...request, settings }, job);
    } catch (error) {
      if (!isSolveError(error) || error.code === 'cancelled') throw error;
      failure = error;
    }
  }
  throw failure ?? new Error('A method that chooses others must offer at least one.');
}

/**
 * Collective: every rank passes the same system, and gets the whole solution. A failed solve throws a SolveError,
 * with a report, on all of them.
 */
export function solveSystem(system: System, settings: SolverSettings, options: SolveSystemOptions): SystemSolution {
  const { registry, communicator = singleRank(), onProgress = () => undefined } = options;
  const job: Job = { communicator, onProgress, seconds: { assemble: 0, setup: 0, solve: 0 }, choices: [] };
  const subject = timed(job, 'setup', () => {
    checkSolver(settings, registry, system);
    return subjectOf(system);
  });
  return solveRequest({ subject, settings, registry }, job);
}
