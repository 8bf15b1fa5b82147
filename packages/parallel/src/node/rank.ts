// The entry point of each worker that `launch` starts.
import { parentPort, workerData } from 'node:worker_threads';
import { communicatorOver } from '../collectives.js';
import { toFailure } from '../failures.js';
import { leave, sharedMemoryTransport } from '../shared-memory.js';
import { programIn } from './program.js';
import type { Dispatch, Orders } from './protocol.js';

const { module, rank, board, data } = workerData as Orders;
const send = (dispatch: Dispatch): void => parentPort?.postMessage(dispatch);

try {
  const program = await programIn(module);
  const communicator = communicatorOver(sharedMemoryTransport(board, rank));
  const result = await program(communicator, data, { post: (message) => send({ kind: 'message', message }) });
  send({ kind: 'result', result });
  leave(board, rank);
} catch (error) {
  send({ kind: 'failure', failure: toFailure(error) });
}
