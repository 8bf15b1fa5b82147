import type { Parcel } from '@schwarzkit/core';
import type { Transport } from './collectives.js';
import { cancelled } from './failures.js';

/** Each counter has a cache line to itself. */
const LINE = 16;
const STOP = 0;

/** What the threads of one run share: counters, and a ring of words for each ordered pair of ranks. */
export interface Switchboard {
  readonly size: number;
  readonly counters: Int32Array;
  readonly rings: Float64Array;
  /** How often, at most, a rank looks for news before it sleeps. Waking takes some 50 µs, longer than most waits. */
  readonly spins: number;
}

const bell = (rank: number): number => LINE * (1 + rank);
const left = (rank: number): number => bell(rank) + 1;

export function createSwitchboard(size: number, { spin }: { spin: boolean }): Switchboard {
  const ringWords = 2 ** Math.max(11, 17 - Math.ceil(Math.log2(size * size)));
  return {
    size,
    counters: new Int32Array(new SharedArrayBuffer(4 * LINE * (1 + size + 2 * size * size))),
    rings: new Float64Array(new SharedArrayBuffer(8 * ringWords * size * size)),
    spins: spin ? 200_000 : 0,
  };
}

function ring(counters: Int32Array, rank: number): void {
  Atomics.add(counters, bell(rank), 1);
  Atomics.notify(counters, bell(rank));
}

function raise({ counters, size }: Switchboard, flag: number): void {
  Atomics.store(counters, flag, 1);
  for (let rank = 0; rank < size; rank++) ring(counters, rank);
}

/** Makes every wait and every `throwIfCancelled` throw, on all ranks. */
export function stopAll(board: Switchboard): void {
  raise(board, STOP);
}

/** Says that a rank's program has returned, so that a rank that still waits for it fails and does not hang. */
export function leave(board: Switchboard, rank: number): void {
  raise(board, left(rank));
}

/** Streams arrays through the rings. Sends and receives advance together, so no length can deadlock them. */
export function sharedMemoryTransport({ size, counters, rings, spins }: Switchboard, self: number): Transport {
  const ringWords = rings.length / (size * size);
  const written = (channel: number): number => LINE * (1 + size + 2 * channel);
  const read = (channel: number): number => written(channel) + LINE;
  const sent = new Float64Array(size);
  const received = new Float64Array(size);

  let patience = spins;

  /** Looking in vain, as on a busy machine, takes the core from the rank that is awaited. So it halves the next look. */
  function awaitBell(rung: number): void {
    for (let spin = 0; spin < patience && Atomics.load(counters, bell(self)) === rung; spin++);
    const slept = Atomics.wait(counters, bell(self), rung) === 'ok';
    patience = slept ? Math.max(patience >> 1, spins >> 5) : Math.min(2 * patience, spins);
  }

  /** Moves one contiguous run of a parcel into or out of its ring, and returns whether there was any. */
  function advance({ rank, data }: Parcel, sending: boolean): boolean {
    const done = sending ? sent : received;
    const channel = sending ? self * size + rank : rank * size + self;
    const filled = (Atomics.load(counters, written(channel)) - Atomics.load(counters, read(channel))) | 0;
    const cursor = sending ? written(channel) : read(channel);
    const position = counters[cursor] & (ringWords - 1);
    const count = Math.min(data.length - done[rank], sending ? ringWords - filled : filled, ringWords - position);
    if (count === 0) return false;
    const at = channel * ringWords + position;
    if (sending) rings.set(data.subarray(done[rank], done[rank] + count), at);
    else data.set(rings.subarray(at, at + count), done[rank]);
    done[rank] += count;
    Atomics.add(counters, cursor, count);
    ring(counters, rank);
    return true;
  }

  /** Advances each parcel as far as it can go, and returns whether any is unfinished. */
  function pump(parcels: readonly Parcel[], sending: boolean): boolean {
    const done = sending ? sent : received;
    let pending = false;
    for (const parcel of parcels) {
      const gone = Atomics.load(counters, left(parcel.rank)) === 1;
      while (done[parcel.rank] < parcel.data.length && advance(parcel, sending));
      if (done[parcel.rank] === parcel.data.length) continue;
      if (gone) {
        throw new Error(
          `Rank ${self} waits for rank ${parcel.rank}, which has returned. All ranks must make the same calls.`,
        );
      }
      pending = true;
    }
    return pending;
  }

  function throwIfCancelled(): void {
    if (Atomics.load(counters, STOP) === 1) throw cancelled();
  }

  return {
    rank: self,
    size,
    throwIfCancelled,
    exchange(sends, receives) {
      for (const { rank } of sends) sent[rank] = 0;
      for (const { rank } of receives) received[rank] = 0;
      for (;;) {
        const rung = Atomics.load(counters, bell(self));
        const sending = pump(sends, true);
        if (!pump(receives, false) && !sending) return;
        throwIfCancelled();
        awaitBell(rung);
      }
    },
  };
}
