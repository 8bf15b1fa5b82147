import type { Communicator, Parcel } from '@schwarzkit/core';
import { allGather, allToAll, broadcast, gather } from './plain-collectives.js';

/** All that a back end must supply. Between two ranks, arrays arrive in the order sent and bit for bit. */
export type Transport = Pick<Communicator, 'rank' | 'size' | 'exchange' | 'throwIfCancelled'>;

type Operation = Parameters<Communicator['allReduce']>[1];

const NONE: readonly Parcel[] = [];

function combine(values: Float64Array, others: Float64Array, operation: Operation): void {
  for (let i = 0; i < values.length; i++) {
    if (operation === 'sum') values[i] += others[i];
    else values[i] = operation === 'min' ? Math.min(values[i], others[i]) : Math.max(values[i], others[i]);
  }
}

/**
 * Recursive doubling. The two ranks of a pair combine the same operands, and the operations commute,
 * so all ranks end with the same bits. Ranks beyond a power of two hand their values to a partner first.
 */
function allReduce(transport: Transport, values: Float64Array, others: Float64Array, operation: Operation): void {
  const { rank, size } = transport;
  const core = 1 << (31 - Math.clz32(size));
  if (rank >= core) {
    const parcel = [{ rank: rank - core, data: values }];
    transport.exchange(parcel, NONE);
    transport.exchange(NONE, parcel);
    return;
  }
  const extra = rank + core;
  if (extra < size) {
    transport.exchange(NONE, [{ rank: extra, data: others }]);
    combine(values, others, operation);
  }
  for (let bit = 1; bit < core; bit <<= 1) {
    transport.exchange([{ rank: rank ^ bit, data: values }], [{ rank: rank ^ bit, data: others }]);
    combine(values, others, operation);
  }
  if (extra < size) transport.exchange([{ rank: extra, data: values }], NONE);
}

/** Builds the whole communicator on neighbour exchange. A rank's own value comes back to it uncopied. */
export function communicatorOver(transport: Transport): Communicator {
  const { rank, size } = transport;
  let scratch = new Float64Array(0);
  return {
    rank,
    size,
    exchange: (sends, receives) => transport.exchange(sends, receives),
    throwIfCancelled: () => transport.throwIfCancelled(),
    allReduce(values, operation) {
      if (size === 1) return;
      if (scratch.length < values.length) scratch = new Float64Array(values.length);
      allReduce(transport, values, scratch.subarray(0, values.length), operation);
    },
    allToAll: (outgoing) => allToAll(transport, outgoing),
    allGather: (value) => allGather(transport, value),
    gather: (value, root = 0) => gather(transport, value, root),
    broadcast: (value, root = 0) => broadcast(transport, value, root),
  };
}
