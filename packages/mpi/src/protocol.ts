import type { Dispatch } from '@schwarzkit/parallel/back-end';
import type { Board } from './board.js';
import type { Place } from './library/start.js';

/** Each launch has tags of its own, so that nothing left over from a failed one is taken for the next one's. */
export interface Tags {
  readonly data: number;
  readonly noteLength: number;
  readonly note: number;
}

export function tagsOf(launch: number): Tags {
  // The standard promises tags up to 32,767.
  const first = 3 * (launch % 10_000);
  return { data: first, noteLength: first + 1, note: first + 2 };
}

/** What a worker is started with. Only rank 0 has the data. */
export interface Orders extends Place {
  readonly module: string;
  readonly data?: unknown;
  readonly board: Board;
  readonly tag: number;
}

/** A long wait of rank `from` on rank `peer`, which must have sent, or received, this many arrays to end it. */
export interface Wait {
  readonly kind: 'wait';
  readonly from: number;
  readonly peer: number;
  readonly until: 'sent' | 'received';
  readonly count: number;
}

/** From rank 0 to every supervisor. `close` comes in place of a launch's `start`. */
export type Order = { kind: 'start'; module: string } | { kind: 'end' } | { kind: 'close' };

/** From any supervisor to rank 0's. */
export type Report = (Dispatch | { kind: 'signal'; signal: NodeJS.Signals }) & { from: number };

/** What supervisors tell each other. */
export type Note = Order | Report | Wait;
