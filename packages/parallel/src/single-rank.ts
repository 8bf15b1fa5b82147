import type { Communicator } from '@schwarzkit/core';
import { communicatorOver } from './collectives.js';
import { cancelled } from './failures.js';

/** The communicator of a program that runs alone. `stopped` is polled wherever long work can be cancelled. */
export function singleRank({ stopped }: { stopped?: () => boolean } = {}): Communicator {
  return communicatorOver({
    rank: 0,
    size: 1,
    exchange(sends, receives) {
      sends.forEach(({ data }, i) => receives[i].data.set(data));
    },
    throwIfCancelled() {
      if (stopped?.()) throw cancelled();
    },
  });
}
