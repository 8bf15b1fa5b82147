import {
  isSolveError,
  SolveError,
  type Choice,
  type Communicator,
  type Progress,
  type Registry,
  type Solved,
  type SolveReport,
  type TimeStep,
} from '@schwarzkit/core';
import { singleRank } from '@schwarzkit/parallel';
import { checkSolver } from './check.js';
import type { Candidate, MethodRequest, PreparedSolver } from './method.js';
import { methodFor } from './resolve.js';
import { describeRoundOff, willDo } from './round-off.js';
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

/** A system whose set-up serves any number of right-hand sides. */
export interface PreparedSystem {
  solve(options?: {
    /** Default: the system's own. */
    readonly rhs?: Float64Array;
    readonly tolerance?: number;
    /** The time step that the solve is for, if any. */
    readonly step?: TimeStep;
    /** Whether the last iterate of a solve that failed in this way will do. */
    readonly accept?: (failure: SolveError) => boolean;
    /** The same, asked only once no other method is left to try. */
    readonly settle?: (failure: SolveError) => boolean;
  }): SystemSolution;
  /** Collective. The methods that it has given up, and what the present one remembers, as plain data. */
  save(): unknown;
  /** Collective, before the first solve: sets up the method that had been reached. */
  restore(saved: unknown): void;
  dispose(): void;
}

/** What the attempts at one system share. */
interface Job {
  readonly communicator: Communicator;
  readonly onProgress: (progress: Progress) => void;
  readonly seconds: { assemble: number; setup: number; solve: number };
  readonly choices: Choice[];
}

/** Uniform on [0, 1), from a hash of the seed and the position, so that it does not depend on the ranks. */
function randomVector(first: number, length: number, seed: number): Float64Array {
  return Float64Array.from({ length }, (_, i) => {
    let bits = Math.imul(first + i + 1, 0x9e3779b1) ^ Math.imul(seed, 0x85ebca6b);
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

/** The methods to try, in turn. Each is asked for with the failure of the one before. */
function* candidates(request: MethodRequest, job: Job): Generator<Candidate, SolveError, SolveError> {
  const method = methodFor(request.registry, request.settings.method);
  if (!('attempts' in method)) return yield { method, request };

  let failure: SolveError | undefined;
  for (const { settings, why } of method.attempts(request)) {
    const name = nameOf(settings.method ?? 'auto');
    if (failure) {
      const { code, report, message } = failure;
      const failed = `${report?.method} failed (${code}) after ${report?.iterations} iterations`;
      job.choices.push({ what: 'fallback', value: name, why: `${failed}; ${why}` });
      job.onProgress({ stage: 'setup', warning: `${message} Falling back to ${name}.` });
    } else job.choices.push({ what: 'method', value: name, why });
    failure = yield* candidates({ ...request, settings }, job);
  }
  if (failure) return failure;
  throw new Error('A method that chooses others must offer at least one.');
}

/** A NaN does not tell where it arose, so this names the plugins that the settings put to work. */
function suspects(settings: SolverSettings): string {
  const named = (['local', 'transmission', 'coarse'] as const).flatMap((key) =>
    settings[key] === undefined ? [] : `${key} "${nameOf(settings[key])}"`,
  );
  return named.length > 0 ? ` It ran with ${named.join(', ')}.` : '';
}

/** One method on one system. It is set up by its first solve. */
function attemptBy(
  { method, request }: Candidate,
  job: Job,
): PreparedSystem & { leftBy(failure: SolveError): SystemSolution | undefined } {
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
  function prepare(): PreparedSolver {
    const prepared = timed(job, 'setup', () => method.prepare(request, job.communicator));
    job.seconds.setup -= prepared.assemblySeconds;
    job.seconds.assemble += prepared.assemblySeconds;
    choices.push(...prepared.choices);
    return prepared;
  }

  function answer({ solution, report }: Solved, { subdomains, partOf }: PreparedSolver): SystemSolution {
    return { solution, report: labelled(report), subdomains, partOf, seconds: job.seconds };
  }

  return {
    solve({ rhs, tolerance = settings.tolerance, step, accept } = {}) {
      const { krylov, restart, damping, maxIterations, start } = settings;
      const [first, length] = [
        subject.layout?.first ?? 0,
        subject.layout?.size ?? subject.problem?.size ?? subject.size,
      ].map((rows) => (subject.complex ? 2 : 1) * rows);
      try {
        const prepared = (solver ??= prepare());
        const solved = timed(job, 'solve', () =>
          prepared.solve({
            ...{ rhs, krylov, restart, damping, tolerance, maxIterations, step },
            onWarning: (warning) => job.onProgress({ stage: 'solve', warning }),
            start: typeof start === 'object' ? randomVector(first, length, start.random) : undefined,
            onIteration: (iteration, residual) => job.onProgress({ stage: 'solve', iteration, residual }),
          }),
        );
        return answer(solved, prepared);
      } catch (error) {
        if (!isSolveError(error) || error.code === 'cancelled') throw error;
        const { code, message, solution, report } = error;
        if (solver && solution && report && accept?.(error)) return answer({ solution, report }, solver);
        // A failure during set-up leaves the zero vector as the answer so far.
        const untried = { method: name, converged: false, reason: code, iterations: 0, residual: 1, history: [1] };
        throw new SolveError(code, code === 'not-finite' ? message + suspects(settings) : message, {
          report: labelled(report ?? { ...untried, choices: [] }),
          solution,
          cause: error,
        });
      }
    },
    save: () => solver?.save?.(),
    restore: (saved) => (solver ??= prepare()).restore?.(saved),
    leftBy: ({ solution, report }) =>
      solver && solution && report && { ...answer({ solution, report }, solver), report },
    dispose() {
      solver?.dispose();
      solver = undefined;
    },
  };
}

/**
 * Collective, as are its solves. Every rank passes the same system and gets whole solutions, or passes a block of rows
 * and gets those. A method that fails gives way to its fallback for good. When none is left, a SolveError with a report
 * is thrown on all ranks.
 */
export function prepareSystem(system: System, settings: SolverSettings, options: SolveSystemOptions): PreparedSystem {
  const { registry, communicator = singleRank(), onProgress = () => undefined } = options;
  const job: Job = { communicator, onProgress, seconds: { assemble: 0, setup: 0, solve: 0 }, choices: [] };
  const subject = timed(job, 'setup', () => {
    const surveyed = subjectOf(system, communicator);
    checkSolver(settings, registry, system);
    return surveyed;
  });
  const methods = candidates({ subject, settings, registry }, job);
  let attempt = attemptBy(methods.next().value as Candidate, job);
  const failures: Pick<SolveError, 'code' | 'message' | 'report'>[] = [];
  function giveUp(error: SolveError, next = methods.next(error)): void {
    attempt.dispose();
    if (next.done) throw error;
    failures.push({ code: error.code, message: error.message, report: error.report });
    attempt = attemptBy(next.value, job);
  }
  return {
    solve(given) {
      for (;;) {
        try {
          return attempt.solve(given);
        } catch (error) {
          if (!isSolveError(error) || error.code === 'cancelled') throw error;
          const next = methods.next(error);
          const left = next.done && given?.settle?.(error) && attempt.leftBy(error);
          if (left) return left;
          giveUp(error, next);
        }
      }
    },
    save: () => ({ failures, method: attempt.save() }),
    restore(saved) {
      // A later end may have changed the kind of solver, and what another kind saved has neither key.
      const { failures: past = [], method } = Object(saved) as { failures?: typeof failures; method?: unknown };
      for (const { code, message, report } of past) giveUp(new SolveError(code, message, { report }));
      attempt.restore(method);
    },
    dispose: () => attempt.dispose(),
  };
}

/**
 * Collective: sets a system up as `prepareSystem` does, and solves it for its own right-hand side. Where no tolerance
 * is given, a problem on a mesh that round-off stops is returned with a warning, and its report says `round-off`.
 */
export function solveSystem(system: System, settings: SolverSettings, options: SolveSystemOptions): SystemSolution {
  const prepared = prepareSystem(system, settings, options);
  try {
    const settle = ({ code, report }: SolveError): boolean =>
      code === 'round-off' && 'problem' in system && willDo(report?.residual ?? 1, settings.tolerance);
    const solved = prepared.solve({ settle });
    const { reason, residual } = solved.report;
    if (reason === 'round-off') options.onProgress?.({ stage: 'solve', warning: describeRoundOff(residual) });
    return solved;
  } finally {
    prepared.dispose();
  }
}
