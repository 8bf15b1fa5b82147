import {
  InputError,
  isInputError,
  isSolveError,
  SolveError,
  type Communicator,
  type Fault,
  type SolveReport,
  type StopReason,
} from '@schwarzkit/core';

/** An error as plain data, to cross between ranks. */
export type Failure =
  | { kind: 'input'; code: string; faults: readonly Fault[] }
  | { kind: 'solve'; code: StopReason; message: string; report?: SolveReport; solution?: Float64Array }
  | { kind: 'defect'; name?: string; message: string; stack?: string };

/** Node reports a worker that outgrew its heap, and memory that cannot be allocated, in these ways. */
function isOutOfMemory(error: unknown): boolean {
  const { name, code, message = '' } = Object(error) as { name?: string; code?: string; message?: string };
  return (
    code === 'ERR_WORKER_OUT_OF_MEMORY' ||
    (name === 'RangeError' && /allocation failed|could not allocate/i.test(message))
  );
}

/** A rank's error as its supervisor reports it. Running out of memory is then a failed solve, and no defect. */
export function ofRank(rank: number, error: Error): Error {
  const fromHeap = isInputError(error) && error.code === 'out-of-memory';
  if (!fromHeap && !isOutOfMemory(error)) return error;
  const advice = 'Try a coarser mesh or more subdomains; "schwarz check" estimates the need.';
  const message = fromHeap ? `Rank ${rank}: ${error.message}` : `Rank ${rank} ran out of memory. ${advice}`;
  return new SolveError('out-of-memory', message, { cause: error });
}

export function toFailure(error: unknown): Failure {
  if (isInputError(error)) return { kind: 'input', code: error.code, faults: error.faults };
  if (isSolveError(error)) {
    const { code, message, report, solution } = error;
    return { kind: 'solve', code, message, report, solution };
  }
  const { name, message = String(error), stack } = Object(error) as Partial<Error>;
  return { kind: 'defect', name, message, stack };
}

export function toError(failure: Failure): Error {
  if (failure.kind === 'input') return new InputError(failure.code, failure.faults);
  if (failure.kind === 'solve') {
    return new SolveError(failure.code, failure.message, { report: failure.report, solution: failure.solution });
  }
  return Object.assign(
    new Error(failure.message),
    failure.name && { name: failure.name },
    failure.stack && { stack: failure.stack },
  );
}

export function cancelled(): SolveError {
  return new SolveError('cancelled', 'The run was cancelled.');
}

/**
 * Runs `work`, which must not communicate, and makes its failure everyone's: if any rank throws, all throw the
 * lowest such rank's error. The ranks stay in step, so they can catch it and try something else together.
 */
export function collectively<T>(communicator: Communicator, work: () => T): T {
  if (communicator.size === 1) return work();
  let result: T | undefined;
  let failure: Failure | undefined;
  try {
    result = work();
  } catch (error) {
    failure = toFailure(error);
  }
  const lowest = Float64Array.of(failure ? communicator.rank : communicator.size);
  communicator.allReduce(lowest, 'min');
  if (lowest[0] < communicator.size) throw toError(communicator.broadcast(failure, lowest[0] | 0));
  return result as T;
}
