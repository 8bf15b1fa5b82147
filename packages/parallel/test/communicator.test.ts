import { describe, expect, test } from 'vitest';
import { launch, share } from '../dist/node.js';
import { singleRank } from '../src/index.js';
import conformance from './programs/conformance.js';

const program = (name) => new URL(`./programs/${name}.js`, import.meta.url);
// Longer than any ring, so the arrays must stream.
const length = 300_001;

function expectConformance(results) {
  const size = results.length;
  const ranks = results.map((_, rank) => rank);
  for (const [rank, seen] of results.entries()) {
    expect(seen.sum).toEqual(results[0].sum);
    expect(seen.sum[0]).toBe((size * (size + 1)) / 2);
    expect(seen.min).toEqual([1, 1 / (size + 2), -(size - 1)]);
    expect(seen.max).toEqual([size, 1 / 3, -0]);
    const before = (rank + size - 1) % size;
    expect(seen.arrived.every((value, i) => value === before * length + i)).toBe(true);
    expect(seen.caught).toEqual({ name: 'SolveError', code: 'singular', message: `Rank ${size - 1} failed.` });
    expect(seen.swapped).toEqual(ranks.map((from) => (rank > from ? undefined : [from, rank])));
    expect(seen.everyone).toEqual(
      ranks.map((from) => ({ rank: from, odd: [NaN, -0, undefined], bytes: Uint8Array.of(255, from, 255) })),
    );
    expect(seen.gathered).toEqual(rank === size - 1 ? ranks.map((from) => `from ${from}`) : undefined);
    expect([...seen.told]).toEqual([-1, -1, 7]);
  }
}

describe('every call of the communicator', () => {
  test('on one rank', () => expectConformance([conformance(singleRank(), { length })]));

  test.each([1, 2, 3, 6])('on %i threads', async (workers) => {
    expectConformance(await launch(program('conformance'), { workers, data: { length } }));
  });
});

describe('launch', () => {
  const run = (data, options = {}) => launch(program('mishaps'), { workers: 2, data, ...options });

  test.each([
    ['throws', { name: 'InputError', code: 'bad-thing', faults: [{ key: 'a.b', message: 'It is bad.' }] }],
    ['exits', { message: expect.stringContaining('Rank 1 ended with code 7') }],
    ['returns', { message: expect.stringContaining('waits for rank 1, which has returned') }],
    ['sends-function', { code: 'not-plain-data' }],
  ])('ends the waiting ranks when one %s', async (mishap, error) => {
    await expect(run({ mishap })).rejects.toMatchObject(error);
  });

  test('cancels a rank that never looks up', async () => {
    const controller = new AbortController();
    const running = run({ mishap: 'loops' }, { signal: controller.signal, onMessage: () => controller.abort() });
    await expect(running).rejects.toMatchObject({ code: 'cancelled' });
  });

  test('hands shared arrays over uncopied', async () => {
    const data = share({ mishap: 'writes', cells: new Int32Array(1) });
    await run(data);
    expect(data.cells[0]).toBe(42);
  });

  test('refuses a number of workers that makes no sense', async () => {
    await expect(launch(program('mishaps'), { workers: 0 })).rejects.toThrow('workers: Cannot start 0 workers.');
  });
});
