import { expect } from 'vitest';

/** Longer than a ring between threads and than MPI's buffers, so the arrays must stream. */
export const CONFORMANCE = { program: 'conformance', data: { length: 300_001 } };

/** What every communicator must give, by rank, for programs/conformance.js. */
export function expectConformance(results, size) {
  expect(results).toEqual(expect.objectContaining({ length: size }));
  const ranks = results.map((_, rank) => rank);
  for (const [rank, seen] of results.entries()) {
    const before = (rank + size - 1) % size;
    expect(seen.sum).toEqual(results[0].sum);
    expect(seen.sum[0]).toBe((size * (size + 1)) / 2);
    expect(seen.min).toEqual([1, 1 / (size + 2), -(size - 1)]);
    expect(seen.max).toEqual([size, 1 / 3, -0]);
    expect(seen.misplaced).toBe(0);
    expect(seen.heap).toEqual([rank, rank, before, before, rank]);
    expect(seen.caught).toEqual({ name: 'SolveError', code: 'singular', message: `Rank ${size - 1} failed.` });
    expect(seen.swapped).toEqual(ranks.map((from) => (rank > from ? undefined : [from, rank])));
    expect(seen.everyone).toEqual(
      ranks.map((from) => ({ rank: from, odd: [NaN, -0, undefined], bytes: Uint8Array.of(255, from, 255) })),
    );
    expect(seen.gathered).toEqual(ranks.map((root) => (rank === root ? ranks.map((k) => `from ${k}`) : undefined)));
    expect(seen.told).toEqual(ranks.map((root) => [-1, root]));
    expect(seen.busiest).toBeLessThanOrEqual(2 * Math.ceil(Math.log2(size)) + 1);
  }
}

const bad = { name: 'InputError', code: 'bad-thing', faults: [{ key: 'a.b', message: 'It is bad.' }] };

/** The data for programs/mishaps.js, and the error that must end the launch. A message cancels it. */
export const MISHAPS = [
  [{ mishap: 'throws' }, bad],
  [{ mishap: 'throws', others: 'compute' }, bad],
  [{ mishap: 'throws', others: 'send' }, bad],
  [{ mishap: 'exits' }, { message: expect.stringContaining('Rank 1 ended with code 7') }],
  [{ mishap: 'returns' }, { message: expect.stringContaining('waits for rank 1, which has returned') }],
  [{ mishap: 'returns', others: 'send' }, { message: expect.stringContaining('waits for rank 1, which has returned') }],
  [{ mishap: 'sends-function' }, { code: 'not-plain-data' }],
  [{ mishap: 'allocates' }, { code: 'out-of-memory', message: expect.stringMatching(/^Rank 1 ran out/) }],
  [{ mishap: 'loops' }, { code: 'cancelled' }],
];
