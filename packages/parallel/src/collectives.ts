import type { Communicator, Parcel } from '@schwarzkit/core';
import { pack, unpack } from './packing.js';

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

function allToAll<T>(transport: Transport, outgoing: readonly (T | undefined)[]): (T | undefined)[] {
  const { rank: self, size } = transport;
  const peers = Array.from({ length: size }, (_, rank) => rank).filter((rank) => rank !== self);
  const packed = new Map<T | undefined, Float64Array>([[undefined, new Float64Array(0)]]);
  const sends = peers.map((rank) => {
    const data = packed.get(outgoing[rank]) ?? pack(outgoing[rank]);
    packed.set(outgoing[rank], data);
    return { rank, data };
  });
  const lengths = peers.map((rank) => ({ rank, data: new Float64Array(1) }));
  transport.exchange(
    sends.map(({ rank, data }) => ({ rank, data: Float64Array.of(data.length) })),
    lengths,
  );
  const receives = lengths.map(({ rank, data }) => ({ rank, data: new Float64Array(data[0]) }));
  transport.exchange(sends, receives);

  const incoming = new Array<T | undefined>(size).fill(undefined);
  incoming[self] = outgoing[self];
  for (const { rank, data } of receives) if (data.length > 0) incoming[rank] = unpack(data) as T;
  return incoming;
}

/** Builds the whole communicator on neighbour exchange. A rank's own value comes back to it uncopied. */
export function communicatorOver(transport: Transport): Communicator {
  const { rank, size } = transport;
  const toAll = <T>(value: T): T[] => new Array<T>(size).fill(value);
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
    allGather: <T>(value: T) => allToAll(transport, toAll(value)) as T[],
    gather<T>(value: T, root = 0) {
      const outgoing = toAll<T | undefined>(undefined).with(root, value);
      const incoming = allToAll(transport, outgoing) as T[];
      return rank === root ? incoming : undefined;
    },
    broadcast: <T>(value: T | undefined, root = 0) => allToAll(transport, rank === root ? toAll(value) : [])[root] as T,
  };
}
