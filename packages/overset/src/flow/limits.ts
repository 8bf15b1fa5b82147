import { InputError, SolveError } from '@schwarzkit/core';
import { demandPositive } from '../arguments.js';

/** Three digits, rounded down, so that the number shown is itself safe. */
export function safe(limit: number): number {
  const unit = 10 ** (Math.floor(Math.log10(limit)) - 2);
  return Number((Math.floor(limit / unit) * unit).toPrecision(3));
}

/** Refuses a step above a limit. `why` says what would happen. */
export function demandStep(step: number, limit: number, why: string): void {
  demandPositive(step, 'step');
  if (step <= limit) return;
  const message = `The step ${+step.toPrecision(8)} is too long: ${why}.`;
  throw new InputError('step-unstable', { key: 'step', message, hint: `The largest safe step is ${safe(limit)}.` });
}

/** Ends a run that has gone wrong in the step to `time`. */
export function blowUp(time: number, what: string, hint: string): never {
  throw new SolveError('divergence', `The flow blew up at t = ${+time.toPrecision(8)}: ${what}. ${hint}`);
}
