import { type Fault, InputError, isInputError } from '@schwarzkit/core';
import { OVERRIDE } from './override.js';
import type { Source } from './parse.js';
import { joinKeys } from './values.js';

/** Each fault costs a search for the nearest name, and nobody reads more. */
export const MOST_FAULTS = 200;

/** Gathers the input errors of independent steps, so that the user sees them all at once. */
export class Faults {
  list: Fault[] = [];
  private code: string | undefined;

  /** With a source, the faults have their lines even if there are too many to go on. */
  constructor(private readonly source?: Source) {}

  add(code: string, fault: Fault): void {
    this.code ??= code;
    if (this.list.length < MOST_FAULTS) return void this.list.push(fault);
    const found = this.list.map((one) => (this.source ? locate(one, this.source) : one));
    const message = `The search for faults stopped after ${MOST_FAULTS}.`;
    throw new InputError(this.code, [...found, { file: this.source?.file, message }]);
  }

  /** Keeps an input error's faults, under `key`. Any other error is thrown again. */
  keep(key: string, error: unknown): undefined {
    if (!isInputError(error)) throw error;
    for (const fault of error.faults) this.add(error.code, { ...fault, key: joinKeys(key, fault.key) || undefined });
  }

  /** Adds those of another's faults that pass a test. */
  take(other: Faults, test: (fault: Fault) => boolean): void {
    for (const fault of other.list.filter(test)) this.add(other.code as string, fault);
  }

  /** The result of `work`, or undefined if it finds fault with the input under `key`. */
  attempt<T>(key: string, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      return this.keep(key, error);
    }
  }

  /** Throws every fault as one error, with the first one's code. */
  throwIfAny(): void {
    const distinct = new Map(this.list.map((fault) => [JSON.stringify([fault.key, fault.message]), fault]));
    if (this.code !== undefined) throw new InputError(this.code, [...distinct.values()]);
  }
}

/** Gives a fault the line of its key or, if the key is missing, of the nearest one above it. */
function locate(fault: Fault, { file, lines }: Source): Fault {
  if (fault.file !== undefined) return fault;
  for (const steps = fault.key?.split('.') ?? []; steps.length > 0; steps.pop()) {
    const line = lines.get(steps.join('.'));
    if (line !== undefined) return line === 0 ? { ...fault, file: OVERRIDE } : { ...fault, file, line };
  }
  return { ...fault, file };
}

/** Runs `work`, and gives its input errors the file and lines that their keys have in `source`. */
export function locating<T>(source: Source, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!isInputError(error)) throw error;
    const faults = error.faults.map((fault) => locate(fault, source));
    const lineOf = ({ file, line }: Fault): number => (file === source.file && line) || 0;
    throw new InputError(
      error.code,
      faults.sort((a, b) => lineOf(a) - lineOf(b)),
    );
  }
}
