import type { Order } from '../protocol.js';
import type { Supervisor } from './supervisor.js';

/** Another rank's part in a launch: it does as rank 0 says. Returns the last order. */
export async function follow(supervisor: Supervisor): Promise<Order['kind'] | undefined> {
  let last: Order['kind'] | undefined;
  supervisor.onNote = (note) => {
    if (note.kind !== 'start' && note.kind !== 'end' && note.kind !== 'close') return;
    last = note.kind;
    supervisor.relay(note);
    if (note.kind === 'start') supervisor.startRank(note.module);
  };
  await supervisor.listenUntil(() => last === 'end' || last === 'close');
  return last;
}
