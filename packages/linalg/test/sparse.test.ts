import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import * as linalg from '../src/index.js';
import {
  add,
  adjoint,
  asymmetry,
  checkMatrix,
  fromDense,
  fromTriplets,
  multiply,
  product,
  submatrix,
  toDense,
} from '../src/index.js';
import { distance, grid, innerProduct, kinds, thrown, vectorFor } from './systems.js';

const matrixOf = (rows: number, columns: number) =>
  fc
    .array(fc.tuple(fc.nat(rows - 1), fc.nat(columns - 1), fc.integer({ min: -9, max: 9 })), {
      maxLength: 300,
      size: 'max',
    })
    .map((list) => {
      const dense = Matrix.zeros(rows, columns);
      for (const [i, j, value] of list) dense.set(i, j, dense.get(i, j) + value);
      return { sparse: fromTriplets(list, { rows, columns }), dense };
    });

test('the algebra agrees with dense matrices', () => {
  const sizes = fc.tuple(
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: 1, max: 9 }),
    fc.integer({ min: 1, max: 90 }),
  );
  const triples = sizes.chain(([m, k, n]) => fc.tuple(matrixOf(m, k), matrixOf(k, n), matrixOf(k, n)));
  const property = fc.property(triples, ([A, B, C]) => {
    const rows = Int32Array.of(B.dense.rows - 1, 0, 0);
    const columns = Int32Array.from({ length: B.dense.columns }, (_, j) => j)
      .filter((j) => j % 5 !== 1)
      .reverse();
    for (const [sparse, dense] of [
      [A.sparse, A.dense],
      [product(A.sparse, B.sparse), A.dense.mmul(B.dense)],
      [add(B.sparse, C.sparse, 2, -3), Matrix.mul(B.dense, 2).sub(Matrix.mul(C.dense, 3))],
      [linalg.transpose(B.sparse), B.dense.transpose()],
      [submatrix(B.sparse, rows, columns), B.dense.selection([...rows], [...columns])],
    ] as const) {
      checkMatrix(sparse);
      expect(Matrix.sub(toDense(sparse), dense).norm()).toBe(0);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 50 });
});

test('complex and mixed algebra agree with products on vectors', () => {
  const { complex: A, nonsymmetric: real } = kinds;
  const R = linalg.toComplex(real);
  const [x, y] = [vectorFor(A), vectorFor(A, 2)];
  expect([...multiply(fromTriplets([[0, 0, 1, 2]]), [3, 4])]).toEqual([-5, 10]);
  expect(distance(multiply(product(A, A), x), multiply(A, multiply(A, x)))).toBeLessThan(1e-12);
  expect(distance(multiply(product(real, A), x), multiply(R, multiply(A, x)))).toBeLessThan(1e-12);
  expect(distance(multiply(add(add(A, real), A, 1, -1), x), multiply(R, x))).toBeLessThan(1e-12);
  expect(distance(innerProduct(y, multiply(A, x), true), innerProduct(multiply(adjoint(A), y), x, true))).toBeLessThan(
    1e-12,
  );
});

test('a product is whole when a sample of its rows misjudges its size', () => {
  const columns = 300;
  const entries = [1, 2, 3, 4, 5, 6, 7].map((i) => [i, 0, i] as const);
  const outer = product(fromTriplets(entries, { rows: 100_000, columns: 1 }), fromDense([Array(columns).fill(2)]));
  checkMatrix(outer);
  expect([...outer.values]).toEqual(entries.flatMap(([i]) => Array(columns).fill(2 * i)));
  expect(product(linalg.identity(0), linalg.identity(0)).rows).toBe(0);
});

test('properties', () => {
  const A = fromDense([
    [0, 3],
    [0, 4],
  ]);
  expect([...linalg.diagonal(A)]).toEqual([0, 4]);
  expect(linalg.frobeniusNorm(linalg.scale(A, { rows: [1e200, 1e200] })) / 1e200).toBeCloseTo(5, 14);
  expect(toDense(linalg.scale(A, { rows: [2, 3], columns: [5, 7] }))).toEqual([
    [0, 42],
    [0, 84],
  ]);
  expect([
    asymmetry(A),
    asymmetry(kinds.hermitian),
    asymmetry(grid(3, { absorption: 1 }), { conjugate: false }),
  ]).toEqual([0.75, 0, 0]);
  expect(asymmetry(kinds.hermitian, { conjugate: false })).toBeCloseTo(Math.sin(0.3) / 2, 14);
});

test('bad input is named', () => {
  const A = fromDense([
    [1, 2],
    [3, 4],
  ]);
  expect(thrown(() => fromTriplets([[0, -1, 1]])).code).toBe('index-out-of-range');
  expect(thrown(() => fromTriplets([[0, 0.5, 1]])).code).toBe('index-out-of-range');
  expect(thrown(() => fromDense([[1], [1, 2]])).code).toBe('size-mismatch');
  expect(thrown(() => product(A, linalg.identity(3))).code).toBe('size-mismatch');
  expect(thrown(() => checkMatrix({ ...A, index: Int32Array.of(1, 0, 0, 1) })).code).toBe('malformed-matrix');
  expect(() => checkMatrix({ ...A, values: Float64Array.of(1, 2, NaN, 4) })).toThrow('Entry (1, 0) is NaN');
  expect(thrown(() => submatrix(A, Int32Array.of(1, 1))).code).toBe('repeated-index');
  expect(toDense(submatrix(A, Int32Array.of(0)))).toEqual([[1]]);
});
