import { SolveError } from '@schwarzkit/core';
import { collectively, communicatorOver } from '@schwarzkit/parallel';

/** The most arrays that this rank sends and receives in a collective in which it has one neighbour each way at most. */
function busiest(communicator) {
  const { rank, size } = communicator;
  let count;
  const counted = communicatorOver({
    ...communicator,
    exchange(sends, receives) {
      count = [count[0] + sends.length, count[1] + receives.length];
      communicator.exchange(sends, receives);
    },
  });
  const calls = [
    () => counted.allReduce(new Float64Array(1), 'sum'),
    () => counted.broadcast(rank),
    () => counted.gather(rank),
    () => counted.allGather(rank),
    () => counted.allToAll(new Array(size).with((rank + 1) % size, rank)),
  ];
  return Math.max(...calls.flatMap((call) => ((count = [0, 0]), call(), count)));
}

/** Uses every call of a communicator, and returns what it saw. */
export default function conformance(communicator, { length }) {
  const { rank, size } = communicator;
  const [next, before] = [(rank + 1) % size, (rank + size - 1) % size];
  const reduced = (operation) => {
    const values = Float64Array.of(rank + 1, 1 / (rank + 3), -rank);
    communicator.allReduce(values, operation);
    return [...values];
  };

  const arrived = new Float64Array(length);
  communicator.exchange(
    [{ rank: next, data: Float64Array.from({ length }, (_, i) => rank * length + i) }],
    [{ rank: before, data: arrived }],
  );

  // The kernels' vectors are views of a shared WebAssembly memory.
  const { buffer } = new WebAssembly.Memory({ initial: 1, maximum: 1, shared: true });
  const heap = new Float64Array(buffer, 0, 5).fill(rank);
  communicator.exchange([{ rank: next, data: heap.subarray(0, 0) }], [{ rank: before, data: heap.subarray(0, 0) }]);
  communicator.exchange([{ rank: next, data: heap.subarray(0, 2) }], [{ rank: before, data: heap.subarray(2, 4) }]);

  let caught;
  try {
    collectively(communicator, () => {
      if (rank === size - 1) throw new SolveError('singular', `Rank ${rank} failed.`);
    });
  } catch ({ name, code, message }) {
    caught = { name, code, message };
  }

  const roots = Array.from({ length: size }, (_, root) => root);
  return {
    sum: reduced('sum'),
    min: reduced('min'),
    max: reduced('max'),
    misplaced: arrived.filter((value, i) => value !== before * length + i).length,
    heap: [...heap],
    caught,
    swapped: communicator.allToAll(roots.map((to) => (to > rank ? undefined : [rank, to]))),
    everyone: communicator.allGather({ rank, odd: [NaN, -0, undefined], bytes: Uint8Array.of(255, rank, 255) }),
    gathered: roots.map((root) => communicator.gather(`from ${rank}`, root)),
    told: roots.map((root) => [...communicator.broadcast(rank === root ? Int32Array.of(-1, root) : undefined, root)]),
    busiest: busiest(communicator),
  };
}
