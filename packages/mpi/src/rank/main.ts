// The entry point of the worker in which a process's rank runs.
import type { Communicator } from '@schwarzkit/core';
import { communicatorOver } from '@schwarzkit/parallel';
import { type Dispatch, programIn, toFailure } from '@schwarzkit/parallel/back-end';
import { deserialize, serialize } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import { Flag } from '../board.js';
import { bind } from '../library/binding.js';
import type { Orders, Wait } from '../protocol.js';
import { mpiTransport } from './transport.js';

const orders = workerData as Orders;
const send = (message: Dispatch | Wait): void => parentPort?.postMessage(message);

/** Rank 0's data, cloned as it would be for a thread. */
function dataFor(communicator: Communicator): unknown {
  if (communicator.rank > 0) return deserialize(communicator.broadcast<Uint8Array>(undefined));
  if (communicator.size > 1) communicator.broadcast(serialize(orders.data));
  return orders.data;
}

try {
  const communicator = communicatorOver(mpiTransport(bind(orders.library), orders, send));
  Atomics.store(orders.board.flags, Flag.busy, 0);
  const program = await programIn(orders.module);
  const post = (message: unknown): void => send({ kind: 'message', message });
  send({ kind: 'result', result: await program(communicator, dataFor(communicator), { post }) });
} catch (error) {
  send({ kind: 'failure', failure: toFailure(error) });
}
