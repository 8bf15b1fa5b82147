// Each rank saves the states that it owns. On the way back, each state finds its owner.
import { InputError, type Communicator } from '@schwarzkit/core';
import type { Participant } from '../participants/participant.js';

/** What one rank saved. Only the first rank's has what is `Common` to all. */
export type Share<Common> = Partial<Common> & {
  readonly rank: number;
  readonly ranks: number;
  readonly participants: Readonly<Record<string, unknown>>;
};

interface Layout {
  readonly communicator: Communicator;
  readonly participants: readonly Participant[];
  ownerOf(participant: string): number;
}

/** Collective. This rank's share. */
export function shareOf<Common extends object>(layout: Layout, common: () => Common): Share<Common> {
  const { rank, size } = layout.communicator;
  const participants = Object.fromEntries(
    layout.participants.flatMap((one) => {
      const keeps = one.divided || layout.ownerOf(one.name) === rank;
      const state = keeps || one.collective ? one.save?.() : undefined;
      return keeps ? [[one.name, state] as const] : [];
    }),
  );
  return { rank, ranks: size, participants, ...(rank === 0 ? common() : ({} as Partial<Common>)) };
}

/** Collective. What the shares have in common, on every rank. */
export function commonOf<Common>({ communicator }: Layout, shares: readonly Share<Common>[]): Share<Common> & Common {
  const first = shares.find(({ rank }) => rank === 0);
  const common = communicator.broadcast(first && { ...first, participants: {} }) as Share<Common> | undefined;
  if (common) return common as Share<Common> & Common;
  throw new InputError('state-mismatch', { message: 'Rank 0 must restore the share that rank 0 saved.' });
}

/** Collective. Restores each participant on the ranks that solve it. */
export function restoreParticipants(layout: Layout, shares: readonly Share<unknown>[], ranks: number): void {
  const { communicator, participants } = layout;
  const { rank, size } = communicator;
  const statesOf = ({ name }: Participant): [string, unknown][] =>
    shares.filter((share) => Object.hasOwn(share.participants, name)).map((share) => [name, share.participants[name]]);
  const whole = participants.filter(({ divided }) => !divided);
  const outgoing = Array.from({ length: size }, (_, to) =>
    whole.filter((one) => !one.collective && layout.ownerOf(one.name) === to).flatMap(statesOf),
  );
  const states = new Map([
    ...communicator.allGather(whole.filter(({ collective }) => collective).flatMap(statesOf)).flat(),
    ...communicator.allToAll(outgoing).flatMap((some) => some ?? []),
  ]);
  for (const one of participants) {
    const pieces = statesOf(one).map(([, piece]) => piece);
    if (!one.divided) {
      if (one.collective || layout.ownerOf(one.name) === rank) one.restore?.(states.get(one.name));
    } else if (ranks === size) one.restore?.(pieces[0]);
    else if (one.regroup) one.regroup(pieces);
    else {
      throw new InputError('workers-changed', {
        message: `The state of "${one.name}" was saved in ${ranks} pieces, one for each rank, and there are now ${size}.`,
        hint: `Go on with ${ranks}.`,
      });
    }
  }
}
