import { expect, test } from 'vitest';
import { adjoint, Heap, matrixOperator, multiply, submatrix, toComplex, vectorOps } from '../src/index.js';
import { applied, distance, innerProduct, kinds, norm, randomVector, thrown, vectorFor } from './systems.js';

const heap = new Heap();

/** On an odd multiple of 8 bytes, between NaNs that a kernel must not read. */
function unaligned(length: number, seed: number) {
  const vector = heap
    .vector(length + 2)
    .fill(NaN)
    .subarray(1, length + 1);
  vector.set(randomVector(length, seed));
  return vector;
}

test.each([0, 1, 2, 7, 33, 4099].flatMap((n) => [[n, false] as const, [n, true] as const]))(
  'kernels on %i entries, complex %s',
  (n, complex) => {
    const ops = vectorOps(heap, { complex });
    const width = complex ? 2 : 1;
    const vectors = [1, 2, 3, 4, 5, 6].map((seed) => unaligned(width * n, seed));
    const [x, d, q] = vectors;
    const y = unaligned(width * n, 7);
    const changes = (work: () => unknown, entry: (value: number, i: number) => number) => {
      const expected = y.map(entry);
      work();
      expect(distance(y, expected)).toBeLessThan(1e-12);
    };
    changes(
      () => ops.axpy(2, x, y),
      (value, i) => value + 2 * x[i],
    );
    changes(
      () => ops.axpby(2, x, -0.5, y),
      (value, i) => 2 * x[i] - value / 2,
    );
    changes(
      () => ops.pointwise(d, y, y),
      (value, i) => value * d[i],
    );
    changes(
      () => ops.scale(3, y),
      (value) => 3 * value,
    );
    changes(
      () => expect(ops.descend(2, d, q, x, y)).toBeCloseTo(norm(y), 10),
      (value, i) => value - 2 * q[i],
    );
    const c = new Float64Array(width * vectors.length);
    ops.dots(vectors, y, c);
    expect(
      distance(
        c,
        vectors.flatMap((v) => innerProduct(v, y, complex).slice(0, width)),
      ),
    ).toBeLessThan(1e-9);
    expect(ops.dot(x, y)).toBeCloseTo(c[0], 9);
    c.set(randomVector(c.length));
    const term = (v: Float64Array, k: number, i: number) =>
      c[width * k] * v[i] + (complex ? (i % 2 ? 1 : -1) * c[2 * k + 1] * v[i ^ 1] : 0);
    changes(
      () => ops.combine(-1, vectors, c, y),
      (value, i) => vectors.reduce((sum, v, k) => sum - term(v, k, i), value),
    );
    const index = heap.integers(n);
    index.forEach((_, k) => (index[k] = n - 1 - k));
    const mirror = (i: number) => width * index[Math.floor(i / width)] + (i % width);
    changes(
      () => ops.scatterAdd(index, x, y),
      (value, i) => value + x[mirror(i)],
    );
    changes(
      () => ops.gather(index, x, y),
      (_, i) => x[mirror(i)],
    );
    changes(
      () => ops.copy(x, y),
      (_, i) => x[i],
    );
    changes(
      () => ops.zero(y),
      () => 0,
    );
  },
);

test('norms neither overflow nor underflow, and stray arrays are refused', () => {
  const ops = vectorOps(heap);
  const x = heap.vector(2);
  for (const unit of [1e-200, 1e200]) {
    x.set([3 * unit, 4 * unit]);
    expect(ops.norm(x) / unit).toBeCloseTo(5, 14);
  }
  expect(thrown(() => ops.norm(new Float64Array(2))).code).toBe('not-in-heap');
  expect(thrown(() => ops.axpy(1, x, heap.vector(3))).code).toBe('size-mismatch');
  expect(thrown(() => ops.scatterAdd(heap.integers(2).fill(-1), x, heap.vector(3))).code).toBe('index-out-of-range');
});

test.each([
  [kinds.nonsymmetric, false],
  [kinds.nonsymmetric, true],
  [kinds.complex, false],
] as const)('a rectangular operator, case %#', (whole, complexVectors) => {
  const matrix = submatrix(
    whole,
    Int32Array.of(8, 3, 20),
    Int32Array.from({ length: 30 }, (_, j) => j),
  );
  const A = complexVectors ? toComplex(matrix) : matrix;
  const operator = matrixOperator(matrix, { complexVectors });
  const x = vectorFor(A);
  const b = vectorFor(adjoint(A), 2);
  const r = new Float64Array(b.length);
  operator.residual(b, x, r);
  expect(
    distance(
      r,
      multiply(A, x).map((value, i) => b[i] - value),
    ),
  ).toBeLessThan(1e-14);
  operator.applyAdd(1, x, r);
  expect(distance(r, b)).toBeLessThan(1e-14);
  operator.adjoint().apply(b, x);
  expect(distance(x, multiply(adjoint(A), b))).toBeLessThan(1e-14);
});

test('an operator shares a resident matrix and gives back what it took', () => {
  const workspace = new Heap();
  const first = matrixOperator(kinds.symmetric, { workspace });
  const bytes = workspace.bytes;
  const second = matrixOperator(first.matrix, { workspace });
  expect(second.matrix.values).toBe(first.matrix.values);
  const x = vectorFor(kinds.symmetric);
  applied(second.adjoint(), x);
  second.dispose();
  expect(workspace.bytes).toBe(bytes);
  expect(thrown(() => applied(second, x)).code).toBe('disposed');
  const resident = workspace.vector(x.length);
  expect(thrown(() => first.apply(resident, resident)).code).toBe('aliased-vectors');
});
