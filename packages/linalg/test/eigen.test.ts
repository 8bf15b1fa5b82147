import { EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import * as linalg from '../src/index.js';
import { arnoldi, diagonalMatrix, identity, lanczos, multiply, toDense } from '../src/index.js';
import { distance, grid, gridEigenvalues, innerProduct, kinds, norm, thrown } from './systems.js';

test.each([0, 0.3])('Lanczos finds both ends of the Laplacian, double eigenvalues included (twist %d)', (twist) => {
  const A = grid(16, { twist });
  const exact = gridEigenvalues(16);
  for (const [which, expected] of [
    ['smallest', exact],
    ['largest', exact.toReversed()],
  ] as const) {
    const { values, vectors, residuals } = lanczos(A, { count: 6, which });
    expect(distance(expected.slice(0, 6), values)).toBeLessThan(1e-11);
    vectors.forEach((x, k) => {
      expect(
        distance(
          multiply(A, x),
          x.map((value) => values[k] * value),
        ),
      ).toBeCloseTo(residuals[k], 6);
      vectors.forEach((y, j) => expect(norm(innerProduct(x, y, A.complex))).toBeCloseTo(j === k ? 1 : 0, 10));
    });
  }
});

test('Lanczos finds every copy beyond a threshold, or none', () => {
  const A = diagonalMatrix(Array.from({ length: 200 }, (_, i) => (i < 7 ? 5 : i < 10 ? 2 : i / 200)));
  expect(distance([5, 5, 5, 5, 5, 5, 5, 2, 2, 2], lanczos(A, { threshold: 1.5 }).values)).toBeLessThan(1e-12);
  expect([1.5, 6].map((threshold) => lanczos(A, { threshold }).values.length)).toEqual([10, 0]);
  expect(lanczos(A, { threshold: 1.5, count: 3 }).values).toHaveLength(3);
  expect(lanczos(identity(5), { threshold: 0.5 }).values).toHaveLength(5);
  expect(lanczos(diagonalMatrix([0, 0, 0]), { count: 2 }).values).toEqual([0, 0]);
  expect(lanczos(grid(9), { threshold: 3.9 }).values).toHaveLength(
    gridEigenvalues(9).filter((value) => value > 3.9).length,
  );
});

test.each([1e-2, 1e-6])('Lanczos solves a pencil with a semidefinite matrix (shift %d)', (shift) => {
  const neumann = grid(9, { neumann: true });
  const weights = Array.from({ length: 81 }, (_, i) =>
    Math.min(1, Math.min(i % 9, 8 - (i % 9), Math.floor(i / 9)) / 2),
  );
  const M = linalg.scale(neumann, { rows: weights, columns: weights });
  const K = linalg.add(neumann, identity(81), 1, shift);
  const exact = new EigenvalueDecomposition(inverse(toDense(K)).mmul(new Matrix(toDense(M)))).realEigenvalues
    .filter((value) => value > 1.05)
    .sort((a, b) => b - a);
  const { values, vectors } = lanczos(M, {
    preconditioner: linalg.incompleteCholesky({ level: 99 }).prepare(K),
    threshold: 1.05,
  });
  expect(exact.length).toBeGreaterThan(3);
  expect(values).toHaveLength(exact.length);
  vectors.forEach((x, k) => {
    expect(values[k] / exact[k]).toBeCloseTo(1, 6);
    expect(
      distance(
        multiply(M, x),
        multiply(K, x).map((value) => values[k] * value),
      ) / values[k],
    ).toBeLessThan(1e-6);
    expect(innerProduct(x, multiply(K, x), false)[0]).toBeCloseTo(1, 6);
  });
});

test('spectrum bounds of a preconditioned operator', () => {
  const A = grid(20);
  const { smallest, condition } = linalg.spectrumBounds(A, { preconditioner: linalg.jacobi().prepare(A) });
  expect(smallest).toBeCloseTo(1 - Math.cos(Math.PI / 21), 7);
  expect(condition * Math.tan(Math.PI / 42) ** 2).toBeCloseTo(1, 5);
});

test('Arnoldi finds the spectral radius of Gauss-Seidel', () => {
  const A = grid(20);
  const B = linalg.gaussSeidel({ sweeps: 'f' }).prepare(A);
  const zero = new Float64Array(A.rows);
  const apply = (x: Float64Array, y: Float64Array) => {
    y.set(x);
    B.improve(zero, y);
  };
  const { values, iterations } = arnoldi({ size: A.rows, apply }, { basisSize: 15 });
  expect(distance([values[0].re, values[0].im], [Math.cos(Math.PI / 21) ** 2, 0])).toBeLessThan(1e-7);
  expect(iterations).toBeGreaterThan(15);
});

test.each([0, 0.5])('Arnoldi finds complex eigenpairs (absorption %d)', (absorption) => {
  // A tridiagonal Toeplitz matrix has eigenvalues d + 2 √(l u) cos(k π / (n + 1)).
  const n = 80;
  const A = linalg.fromTriplets(
    Array.from(
      { length: n },
      (_, i) =>
        [
          [i, i, 1, absorption || undefined],
          [i, i + 1, 1],
          [i + 1, i, -1],
        ] as const,
    )
      .flat()
      .filter(([i, j]) => i < n && j < n),
  );
  const { values, vectors } = arnoldi(A, { count: 4 });
  const expected = (absorption ? [1, 2, 3, 4] : [1, 1, 2, 2]).map(
    (k) => absorption + 2 * Math.cos((k * Math.PI) / (n + 1)),
  );
  expect(
    distance(
      expected,
      values.map(({ im }) => Math.abs(im)),
    ),
  ).toBeLessThan(1e-9);
  vectors.forEach((x, k) => {
    const { re, im } = values[k];
    const scaled = x.map((value, i) => re * value + (i % 2 ? im : -im) * x[i ^ 1]);
    expect(distance(multiply(linalg.toComplex(A), x), scaled)).toBeLessThan(1e-7);
    expect(norm(x)).toBeCloseTo(1, 10);
  });
});

test('Arnoldi takes tiny, zero and Hermitian operators', () => {
  expect(arnoldi(diagonalMatrix([-3])).values[0].re).toBeCloseTo(-3, 14);
  expect(arnoldi(diagonalMatrix([0, 0, 0]), { count: 2 }).values.map(({ re }) => re)).toEqual([0, 0]);
  expect(arnoldi(grid(12, { twist: 0.2 })).values[0].re).toBeCloseTo(gridEigenvalues(12).at(-1)!, 9);
});

test.each(Object.entries({ lanczos, arnoldi }))('%s is seeded, and loud when it fails', (_, method) => {
  const A = grid(12);
  const rough = (seed: number) => method(A, { maxIterations: 5, onFailure: 'return', seed });
  expect(rough(1)).toEqual(rough(1));
  expect(rough(1).values).not.toEqual(rough(2).values);
  expect(rough(1)).toMatchObject({ converged: false, iterations: 5 });
  expect(thrown(() => method(A, { maxIterations: 5 })).code).toBe('max-iterations');
  expect(thrown(() => method(identity(2), { count: 3 })).code).toBe('invalid-option');
  expect(thrown(() => method({ size: 3, apply: (_, y) => y.fill(NaN) })).code).toBe('not-finite');
});

test('Lanczos refuses what is not symmetric or not definite', () => {
  expect(thrown(() => lanczos(kinds.nonsymmetric)).code).toBe('not-symmetric');
  expect(thrown(() => lanczos(identity(2), { preconditioner: diagonalMatrix([-1, -2]) })).code).toBe('indefinite');
});
