import { launch } from '@schwarzkit/parallel/node';
import { expect, test } from 'vitest';
import { CONFORMANCE, expectConformance, MISHAPS } from '../support/conformance.js';
import { launchOnMpi } from '../support/mpi.js';

// With ten ranks an order reaches the last through another.
test.each([1, 2, 3, 10])('every call of the communicator on %i ranks, with the bits of threads', async (size) => {
  const [results] = await launchOnMpi(size, [CONFORMANCE]);
  expectConformance(results, size);
  const program = new URL('../programs/conformance.js', import.meta.url);
  expect(results).toEqual(await launch(program, { workers: size, data: CONFORMANCE.data }));
});

test('a mishap ends all ranks, and leaves nothing behind for the next launch', async () => {
  const outcomes = await launchOnMpi(3, [...MISHAPS.map(([data]) => ({ program: 'mishaps', data })), CONFORMANCE]);
  expectConformance(outcomes.pop(), 3);
  expect(outcomes).toMatchObject(MISHAPS.map(([, error]) => error));
});

test('a message of more than 2 GiB', async () => {
  const length = 2 ** 28 + 3;
  const marks = [0, 2 ** 27 - 1, 2 ** 27, 2 ** 28 - 1, 2 ** 28, length - 1];
  const [[, found]] = await launchOnMpi(2, [{ program: 'long-message', data: { length, marks } }]);
  expect(found).toEqual(marks);
});
