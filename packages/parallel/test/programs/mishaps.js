import { InputError } from '@schwarzkit/core';

/** Rank 1 misbehaves while the others wait for it. */
export default function mishaps(communicator, { mishap, cells }, { post }) {
  if (communicator.rank === 1) {
    if (mishap === 'throws') throw new InputError('bad-thing', { key: 'a.b', message: 'It is bad.' });
    if (mishap === 'exits') process.exit(7);
    if (mishap === 'returns') return;
    if (mishap === 'sends-function') communicator.allGather(() => 0);
    if (mishap === 'writes') cells[0] = 42;
    if (mishap === 'loops') for (post('looping'); ;);
  }
  communicator.allGather(0);
}
