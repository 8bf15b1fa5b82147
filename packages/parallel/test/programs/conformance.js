import { collectively } from '../../dist/index.js';
import { SolveError } from '@schwarzkit/core';

/** Uses every call of a communicator, and returns what it saw. */
export default function conformance(communicator, { length }) {
  const { rank, size } = communicator;
  const reduced = (operation) => {
    const values = Float64Array.of(rank + 1, 1 / (rank + 3), -rank);
    communicator.allReduce(values, operation);
    return [...values];
  };

  const arrived = new Float64Array(length);
  communicator.exchange(
    [{ rank: (rank + 1) % size, data: Float64Array.from({ length }, (_, i) => rank * length + i) }],
    [{ rank: (rank + size - 1) % size, data: arrived }],
  );

  let caught;
  try {
    collectively(communicator, () => {
      if (rank === size - 1) throw new SolveError('singular', `Rank ${rank} failed.`);
    });
  } catch ({ name, code, message }) {
    caught = { name, code, message };
  }

  return {
    sum: reduced('sum'),
    min: reduced('min'),
    max: reduced('max'),
    arrived,
    caught,
    swapped: communicator.allToAll(Array.from({ length: size }, (_, to) => (to > rank ? undefined : [rank, to]))),
    everyone: communicator.allGather({ rank, odd: [NaN, -0, undefined], bytes: Uint8Array.of(255, rank, 255) }),
    gathered: communicator.gather(`from ${rank}`, size - 1),
    told: communicator.broadcast(rank === size - 1 ? Int32Array.of(-1, -1, 7) : undefined, size - 1),
  };
}
