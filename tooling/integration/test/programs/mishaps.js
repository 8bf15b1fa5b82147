import { InputError } from '@schwarzkit/core';

/** Rank 1 misbehaves while the others wait for it, or compute. */
export default function mishaps(communicator, { mishap, cells, others }, { post }) {
  if (communicator.rank === 1) {
    if (mishap === 'throws') throw new InputError('bad-thing', { key: 'a.b', message: 'It is bad.' });
    if (mishap === 'exits') process.exit(7);
    if (mishap === 'allocates') new ArrayBuffer(2 ** 52);
    if (mishap === 'hoards') for (const kept = []; ;) kept.push(new Array(1e5).fill(0.5));
    if (mishap === 'returns') return;
    if (mishap === 'sends-function') communicator.allGather(() => 0);
    if (mishap === 'writes') cells[0] = 42;
    if (mishap === 'loops') for (post('looping'); ;);
  } else if (others === 'compute') for (;;);
  else if (others === 'send') communicator.exchange([{ rank: 1, data: new Float64Array(1e6) }], []);
  communicator.allGather(0);
}
