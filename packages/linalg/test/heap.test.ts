import fc from 'fast-check';
import { expect, test } from 'vitest';
import { borrowHeap, Heap } from '../src/index.js';
import { thrown } from './systems.js';

test('arrays are aligned, zeroed and disjoint, and freeing all gives everything back', () => {
  const steps = fc.array(fc.record({ length: fc.nat(3000), free: fc.option(fc.nat()) }), { maxLength: 40 });
  const property = fc.property(steps, (list) => {
    const heap = new Heap();
    const empty = heap.bytes;
    const live: [Float64Array, number][] = [];
    list.forEach(({ length, free }, k) => {
      const array = heap.vector(length);
      expect([array.byteOffset % 64, array.some(Boolean)]).toEqual([0, false]);
      live.push([array.fill(k + 1), k + 1]);
      if (free !== null) heap.release(live.splice(free % live.length, 1)[0][0]);
    });
    for (const [array, mark] of live) expect(array.every((value) => value === mark)).toBe(true);
    for (const [array] of live) heap.release(array);
    expect(heap.bytes).toBe(empty);
    heap.dispose();
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a heap knows its arrays after it or another heap has grown', () => {
  const [heap, other] = [new Heap(), new Heap()];
  const arrays = [];
  for (let k = 10; k < 21; k++) {
    arrays.push(heap.vector(3).fill(k), heap.vector(2 ** k));
    other.vector(2 ** k);
  }
  expect(arrays.every((array) => heap.holds(array.subarray(1)) && !other.holds(array))).toBe(true);
  expect([...arrays[0]]).toEqual([10, 10, 10]);
  expect(heap.holds(new Float64Array(3))).toBe(false);
});

test('large objects overflow into a heap that dies with the first', () => {
  const heap = new Heap();
  heap.vector(100);
  expect(heap.withRoom(1000)).toBe(heap);
  const overflow = heap.withRoom(1000, 1000);
  expect(overflow).not.toBe(heap);
  heap.dispose();
  expect(overflow.disposed).toBe(true);
});

test('misuse is loud', () => {
  const { heap, owned } = borrowHeap(undefined);
  expect([owned, borrowHeap(heap).owned]).toEqual([true, false]);
  expect(thrown(() => heap.vector(2 ** 29)).code).toBe('out-of-memory');
  expect(thrown(() => heap.vector(-1)).code).toBe('invalid-option');
  const array = heap.vector(4);
  heap.release(array);
  expect(() => heap.release(array)).toThrow(/freed twice/);
  heap.dispose();
  expect(thrown(() => heap.vector(1)).code).toBe('disposed');
});
