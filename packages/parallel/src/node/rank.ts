// The entry point of each worker that `launch` starts.
import { InputError } from '@schwarzkit/core';
import { parentPort, workerData } from 'node:worker_threads';
import { communicatorOver } from '../collectives.js';
import { toFailure } from '../failures.js';
import { leave, sharedMemoryTransport } from '../shared-memory.js';
import type { Dispatch, Orders, RankProgram } from './protocol.js';

const { module, rank, board, data } = workerData as Orders;
const send = (dispatch: Dispatch): void => parentPort?.postMessage(dispatch);

try {
  const { default: program } = (await import(module)) as { default?: RankProgram };
  if (typeof program !== 'function') {
    throw new InputError('no-program', {
      file: module,
      message: 'The module has no function as its default export.',
      hint: 'Write: export default (communicator, data) => …',
    });
  }
  const communicator = communicatorOver(sharedMemoryTransport(board, rank));
  const result = await program(communicator, data, { post: (message) => send({ kind: 'message', message }) });
  send({ kind: 'result', result });
  leave(board, rank);
} catch (error) {
  send({ kind: 'failure', failure: toFailure(error) });
}
