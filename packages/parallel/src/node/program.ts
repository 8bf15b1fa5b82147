import { InputError } from '@schwarzkit/core';
import { Worker } from 'node:worker_threads';
import type { RankProgram } from './protocol.js';

export function startWorker(entry: URL, workerData: unknown): Worker {
  // A worker inherits Node's flags, and refuses to load a file under this one.
  const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined;
  return new Worker(entry, { workerData, execArgv });
}

/** The default export of a launched module. */
export async function programIn(module: string): Promise<RankProgram> {
  const { default: program } = (await import(module)) as { default?: RankProgram };
  if (typeof program === 'function') return program;
  throw new InputError('no-program', {
    file: module,
    message: 'The module has no function as its default export.',
    hint: 'Write: export default (communicator, data) => …',
  });
}
