import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { checkMatrix, fromDense, Heap, identity, residentProduct, toComplex, toDense } from '../src/index.js';

/** Small whole numbers, so that products are exact in any order. */
const table = (rows, columns) =>
  fc.array(fc.array(fc.constantFrom(0, 0, 0, 1, -2, 3), { minLength: columns, maxLength: columns }), {
    minLength: rows,
    maxLength: rows,
  });
const plain = (rows) => Array.from(rows, (row) => Array.from(row, (value: number) => value + 0));

test('products of two and of three agree with dense ones, and leave only their result in the heap', () => {
  const chains = fc
    .array(fc.integer({ min: 1, max: 70 }), { minLength: 3, maxLength: 4 })
    .chain((sizes) => fc.tuple(...sizes.slice(1).map((columns, k) => table(sizes[k], columns))));
  fc.assert(
    fc.property(chains, (tables) => {
      const heap = new Heap();
      const empty = heap.bytes;
      const result = residentProduct(
        tables.map((rows) => fromDense(rows)),
        heap,
      );
      checkMatrix(result);
      const expected = tables.map((rows) => new Matrix(rows)).reduce((a, b) => a.mmul(b));
      expect(plain(toDense(result))).toEqual(plain(expected.to2DArray()));
      for (const array of [result.start, result.index, result.values]) heap.release(array);
      expect(heap.bytes).toBe(empty);
      heap.dispose();
    }),
    { seed: 6, numRuns: 40 },
  );
});

test('rows far longer than the sampled ones, computed or given, still fit', () => {
  const rows = Array.from({ length: 300 }, (_, i) => Array.from({ length: 300 }, (_, j) => (i === 299 ? j + 1 : 0)));
  const given = { rows: Int32Array.of(5), entries: fromDense([new Array(300).fill(7)]) };
  const result = residentProduct([identity(300), fromDense(rows)], new Heap(), given);
  expect(plain(toDense(result))).toEqual(rows.with(5, new Array(300).fill(7)));
});

test('factors that are complex or do not fit are refused', () => {
  expect(() => residentProduct([identity(2), identity(2), identity(3)], new Heap())).toThrow(/2 × 2 by 3 × 3/);
  expect(() => residentProduct([identity(2), toComplex(identity(2))], new Heap())).toThrow(/complex/);
});
