import type { SolveReport, StopReason } from './report.js';

/** A place in the user's input. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
  /** A dotted path, such as `solver.overlap`, or the name of an argument. */
  readonly key?: string;
}

/** One thing wrong with the input: what (with the value), where, and what to try. */
export interface Fault extends Place {
  readonly message: string;
  readonly hint?: string;
}

function describeFault({ file, line, key, message, hint }: Fault): string {
  const position = file === undefined ? line && `line ${line}` : line ? `${file}:${line}` : file;
  const text = [position, key, message].filter(Boolean).join(': ');
  return hint ? `${text} ${hint}` : text;
}

/** The input cannot be used. `code` is stable, for programs; the message is for people. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly code: string;
  readonly faults: readonly Fault[];

  constructor(code: string, faults: Fault | readonly Fault[], options?: ErrorOptions) {
    const list = 'message' in faults ? [faults] : faults;
    super(list.map(describeFault).join('\n'), options);
    this.code = code;
    this.faults = list;
  }
}

/** The input was sound but the solve failed. Carries the report and the last iterate, where there are any. */
export class SolveError extends Error {
  override readonly name = 'SolveError';
  readonly code: StopReason;
  readonly report?: SolveReport;
  readonly solution?: Float64Array;

  constructor(
    code: StopReason,
    message: string,
    { report, solution, ...options }: { report?: SolveReport; solution?: Float64Array } & ErrorOptions = {},
  ) {
    super(message, options);
    this.code = code;
    this.report = report;
    // Kept out of stack traces and logs, which would print a million numbers.
    Object.defineProperty(this, 'solution', { value: solution, enumerable: false });
  }
}

function isNamed(error: unknown, name: string): boolean {
  return typeof error === 'object' && error !== null && 'code' in error && 'name' in error && error.name === name;
}

/** Tests by shape, so it also knows errors from another copy of this package. */
export function isInputError(error: unknown): error is InputError {
  return isNamed(error, 'InputError');
}

/** Tests by shape, so it also knows errors from another copy of this package. */
export function isSolveError(error: unknown): error is SolveError {
  return isNamed(error, 'SolveError');
}

/** Runs `work`, and puts its input errors under `place`: keys are prefixed, a missing file or line is filled in. */
export function within<T>(place: Place, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    const placed = error.faults.map((fault) => ({
      ...fault,
      file: fault.file ?? place.file,
      line: fault.line ?? (fault.file === undefined ? place.line : undefined),
      key: [place.key, fault.key].filter(Boolean).join('.') || undefined,
    }));
    throw new InputError(error.code, placed, { cause: error.cause });
  }
}
