import type { Communicator, Parcel } from '@schwarzkit/core';
import { communicatorOver } from '@schwarzkit/parallel';

/**
 * Kinds of traffic, by how one call grows with the number of ranks P. `neighbours` does not. A `tree`, which reduces,
 * broadcasts or finds senders, takes log₂ P rounds. A `gathering` does too, and carries something of every rank.
 */
export const KINDS = ['neighbours', 'tree', 'gathering'] as const;
export type Kind = (typeof KINDS)[number];

/** Of each exchange, the heavier direction counts: a link sends and receives at once. */
export interface Load {
  messages: number;
  bytes: number;
}

export type Traffic = Record<Kind, Load>;

export function trafficOf(count: (kind: Kind, measure: keyof Load) => number): Traffic {
  const load = (kind: Kind): Load => ({ messages: count(kind, 'messages'), bytes: count(kind, 'bytes') });
  return { neighbours: load('neighbours'), tree: load('tree'), gathering: load('gathering') };
}

export function total(traffic: Traffic, measure: keyof Load): number {
  return KINDS.reduce((sum, kind) => sum + traffic[kind][measure], 0);
}

const bytesIn = (parcels: readonly Parcel[]): number => parcels.reduce((sum, { data }) => sum + data.byteLength, 0);

/** A communicator that counts every message that this rank would hand to MPI, those inside collectives too. */
export function counting(inner: Communicator): { communicator: Communicator; soFar: () => Traffic } {
  const traffic = trafficOf(() => 0);
  let kind: Kind = 'neighbours';
  const counted = communicatorOver({
    rank: inner.rank,
    size: inner.size,
    throwIfCancelled: () => inner.throwIfCancelled(),
    exchange(sends, receives) {
      traffic[kind].messages += Math.max(sends.length, receives.length);
      traffic[kind].bytes += Math.max(bytesIn(sends), bytesIn(receives));
      inner.exchange(sends, receives);
    },
  });
  function countedAs<T>(collective: Kind, call: () => T): T {
    kind = collective;
    try {
      return call();
    } finally {
      kind = 'neighbours';
    }
  }
  return {
    communicator: {
      ...counted,
      allReduce: (values, operation) => countedAs('tree', () => counted.allReduce(values, operation)),
      broadcast: (value, root) => countedAs('tree', () => counted.broadcast(value, root)),
      allToAll: (outgoing) => countedAs('tree', () => counted.allToAll(outgoing)),
      allGather: (value) => countedAs('gathering', () => counted.allGather(value)),
      gather: (value, root) => countedAs('gathering', () => counted.gather(value, root)),
    },
    soFar: () => structuredClone(traffic),
  };
}
