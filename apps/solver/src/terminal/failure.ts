import { isInputError, isSolveError } from '@schwarzkit/core';
import type { Output } from '../commands/command.js';
import type { RunFailure } from '../run-case-file.js';

/** How far a command got before it failed. */
export interface Reached {
  readonly unknowns?: number;
  readonly subdomains?: number;
  readonly seconds: Readonly<Record<string, number>>;
}

/** Node reports a worker that outgrew its heap, and an array that cannot be allocated, in these ways. */
function isOutOfMemory(error: unknown): boolean {
  const { code, message } = Object(error) as { code?: string; message?: string };
  return (
    code === 'ERR_WORKER_OUT_OF_MEMORY' || /allocation failed|could not allocate|out of memory/i.test(message ?? '')
  );
}

/** The exit code and the output for an error. Only a defect of ours shows a stack trace. */
export function describeFailure(
  error: unknown,
  { unknowns, subdomains, seconds }: Reached,
): Output & { exitCode: number } {
  const report = isSolveError(error) ? error.report : undefined;
  const chosen = report?.choices.findLast(({ what }) => what === 'subdomains')?.value;
  const document = (reason: string, details: object): object => ({
    converged: false,
    reason,
    method: report?.method ?? null,
    iterations: report?.iterations ?? 0,
    residual: report?.residual ?? null,
    history: report?.history ?? [],
    unknowns: unknowns ?? null,
    subdomains: chosen ?? subdomains ?? null,
    choices: report?.choices ?? [],
    seconds,
    error: details,
  });

  if (isInputError(error) && error.code !== 'out-of-memory') {
    const { code, message, faults } = error;
    const lines = faults.map(({ file, line, key, message: what, hint }) => {
      const place = [file === undefined ? undefined : [file, line].filter(Boolean).join(':'), key];
      return `error: ${[...place, what].filter(Boolean).join(': ')}${hint ? `\n       ${hint}` : ''}`;
    });
    return { exitCode: 2, json: document('bad-input', { code, message, faults }), text: lines.join('\n') };
  }
  if (isSolveError(error)) {
    const { code, message } = error;
    return {
      exitCode: 3,
      json: { ...document(code, {}), ...(error as Partial<RunFailure>).summary, error: { code, message } },
      text: `error: the ${code === 'cancelled' ? 'run did not finish' : 'solve failed'} (${code}). ${message}`,
    };
  }
  if (isOutOfMemory(error)) {
    const code = 'out-of-memory';
    const message =
      'There is not enough memory. Try a coarser mesh, or more subdomains; "schwarz check" estimates the need.';
    return { exitCode: 3, json: document(code, { code, message }), text: `error: ${message}` };
  }
  const { message = String(error), stack = message } = Object(error) as Partial<Error>;
  return {
    exitCode: 1,
    json: document('defect', { code: 'defect', message }),
    text: `error: this is a defect in Schwarzkit or in a plugin. Please report it, with the input.\n${stack}`,
  };
}
