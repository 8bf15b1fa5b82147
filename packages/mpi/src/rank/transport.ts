import type { Parcel } from '@schwarzkit/core';
import type { Transport } from '@schwarzkit/parallel';
import { cancelled } from '@schwarzkit/parallel/back-end';
import { Flag, lock, unlock } from '../board.js';
import type { Binding } from '../library/binding.js';
import { Requests } from '../library/requests.js';
import type { Orders, Wait } from '../protocol.js';

/** Milliseconds: how long a rank looks for news before it naps, and how long a nap is. */
const SPIN = { least: 0.03, most: 2 };
const LONGEST_NAP = 1;
/** After this long a rank has its supervisor ask whether those it waits for are still there. */
const INQUIRE_MS = 1000;

/**
 * Neighbour exchange straight from and into the callers' arrays. It polls, since MPI's own wait would be deaf to the
 * supervisor, and would keep a core busy however long it lasts.
 */
export function mpiTransport(mpi: Binding, orders: Orders, inquire: (wait: Wait) => void): Transport {
  const { rank: self, size, board, tag } = orders;
  const { flags, sent, received } = board;
  const [sending, receiving] = [new Requests(mpi), new Requests(mpi)];
  const halted = (): boolean => Atomics.load(flags, Flag.halt) === 1;
  let patience = SPIN.most;

  function throwIfCancelled(): void {
    if (halted()) throw cancelled();
  }

  function begin(sends: readonly Parcel[], receives: readonly Parcel[]): void {
    lock(board);
    try {
      throwIfCancelled();
      Atomics.store(flags, Flag.busy, 1);
      for (const { rank, data } of receives) {
        receiving.start('Irecv', data, rank, tag);
        if (data.length > 0) received[rank]++;
      }
      for (const { rank, data } of sends) {
        sending.start('Isend', data, rank, tag);
        if (data.length > 0) sent[rank]++;
      }
    } finally {
      unlock(board);
    }
  }

  /** Once halted, receives are withdrawn. Sends cannot be, so the supervisor at the other end takes them. */
  let withdrawn = false;
  function complete(): boolean {
    lock(board);
    try {
      if (!withdrawn && (withdrawn = halted())) receiving.cancel();
      return receiving.test() && sending.test();
    } finally {
      unlock(board);
    }
  }

  /** Looking in vain, as on a busy machine, takes the core from the rank that is awaited. So it halves the next look. */
  function wait(sends: readonly Parcel[], receives: readonly Parcel[]): void {
    const began = performance.now();
    let inquiry = INQUIRE_MS;
    let waited = 0;
    while (!complete()) {
      waited = performance.now() - began;
      if (waited > patience) Atomics.wait(flags, Flag.busy, 1, Math.min(waited / 16, LONGEST_NAP));
      if (waited < inquiry) continue;
      inquiry = waited + Math.min(waited, 10 * INQUIRE_MS);
      for (const { rank } of sends)
        inquire({ kind: 'wait', from: self, peer: rank, until: 'received', count: sent[rank] });
      for (const { rank } of receives)
        inquire({ kind: 'wait', from: self, peer: rank, until: 'sent', count: received[rank] });
    }
    patience = waited > patience ? Math.max(patience / 2, SPIN.least) : Math.min(2 * patience, SPIN.most);
  }

  return {
    rank: self,
    size,
    throwIfCancelled,
    exchange(sends, receives) {
      try {
        begin(sends, receives);
        if (!complete()) wait(sends, receives);
      } finally {
        Atomics.store(flags, Flag.busy, 0);
      }
      throwIfCancelled();
    },
  };
}
