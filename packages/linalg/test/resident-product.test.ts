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
      const { inner: result } = residentProduct(
        tables.map((rows) => ({ inner: fromDense(rows) })),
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

test('rows far longer than the sampled ones still fit', () => {
  const rows = Array.from({ length: 300 }, (_, i) => Array.from({ length: 300 }, (_, j) => (i === 299 ? j + 1 : 0)));
  const result = residentProduct([{ inner: identity(300) }, { inner: fromDense(rows) }], new Heap());
  expect(plain(toDense(result.inner))).toEqual(rows);
});

test('borders take part in a product, which keeps the columns beyond its block apart', () => {
  const bordered = (whole, rows, columns) => ({
    inner: fromDense(whole.slice(0, rows).map((row) => row.slice(0, columns))),
    border: fromDense(whole.map((row, i) => row.map((value, j) => (i < rows && j < columns ? 0 : value)))),
  });
  const [[A, B, C]] = fc.sample(fc.tuple(table(30, 40), table(40, 50), table(50, 200)), { seed: 1, numRuns: 1 });
  const { inner, border } = residentProduct([bordered(A, 30, 33), bordered(B, 33, 41), bordered(C, 41, 9)], new Heap());
  const expected = bordered(new Matrix(A).mmul(new Matrix(B)).mmul(new Matrix(C)).to2DArray(), 30, 9);
  expect(plain(toDense(inner))).toEqual(plain(toDense(expected.inner)));
  expect(plain(toDense(border))).toEqual(plain(toDense(expected.border)));
});

test('factors that are complex or do not fit are refused', () => {
  const of = (...factors) =>
    residentProduct(
      factors.map((inner) => ({ inner })),
      new Heap(),
    );
  expect(() => of(identity(2), identity(2), identity(3))).toThrow(/2 × 2 by 3 × 3/);
  expect(() => of(identity(2), toComplex(identity(2)))).toThrow(/complex/);
});
