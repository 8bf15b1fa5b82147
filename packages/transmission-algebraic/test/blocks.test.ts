import { fromDense } from '@schwarzkit/linalg';
import { EigenvalueDecomposition, inverse, Matrix, solve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { algebraic, type AlgebraicOptions } from '../src/index.js';
import { conditionOf, dense, irregular, laplacian, run } from './support.js';

const gap = (a: Matrix, b: Matrix): number => Matrix.sub(a, b).norm();

describe.each([false, true])('against dense algebra, complex: %s', (complex) => {
  const A = irregular(7, 5, complex);
  const [rim, exterior] = [run(15, 20), run(20, 35)];
  const width = complex ? 2 : 1;
  const blockOf = (options: AlgebraicOptions): Matrix =>
    dense(conditionOf(A, [10, 15, 20], { layers: 'all', ...options }).matrix, rim);

  const errors = inverse(dense(A, run(10, 35))).subMatrixColumn(run(0, 5 * width));
  const X = errors.subMatrixRow(run(5 * width, 10 * width));
  const Y = dense(A, rim, exterior).mmul(errors.subMatrixRow(run(10 * width, 25 * width)));
  const line = (i: number): number[] => run(width * i, width * (i + 1));

  test('the optimal block is what eliminating the exterior adds, and fits the samples exactly', () => {
    const schur = dense(A, rim, exterior).mmul(solve(dense(A, exterior), dense(A, exterior, rim)));
    const D = blockOf({ block: 'optimal' });
    expect(gap(D, schur.neg())).toBeLessThan(1e-13);
    expect(gap(D.mmul(X), Y)).toBeLessThan(1e-13);
  });

  test.each([
    ['diagonal', 0],
    ['tridiagonal', 1],
    ['pattern', 1],
  ] as const)('each row of the %s block solves its least-squares problem', (block, reach) => {
    const expected = Matrix.zeros(5 * width, 5 * width);
    for (let i = 0; i < 5; i++) {
      const columns = run(Math.max(i - reach, 0), Math.min(i + reach + 1, 5)).flatMap(line);
      const row = solve(X.subMatrixRow(columns).transpose(), Y.subMatrixRow(line(i)).transpose());
      expected.setSubMatrix(row.transpose(), width * i, columns[0]);
    }
    expect(gap(blockOf({ block }), expected)).toBeLessThan(1e-12);
  });

  test('the scalar block leaves a misfit orthogonal to the samples', () => {
    const D = blockOf({ block: 'scalar' });
    expect(gap(D, Matrix.eye(5).kroneckerProduct(D.selection(line(0), line(0))))).toBe(0);
    const products = D.mmul(X).sub(Y).mmul(X.transpose());
    const sum = run(0, 5).reduce(
      (total, i) => total.add(products.selection(line(i), line(i))),
      Matrix.zeros(width, width),
    );
    expect(sum.norm()).toBeLessThan(1e-14);
  });

  test('incomplete factors approach the optimal block as their tolerance falls', () => {
    const exact = blockOf({ block: 'optimal' });
    const gaps = [1e-1, 1e-3, 1e-12].map((dropTolerance) => gap(blockOf({ block: 'optimal', dropTolerance }), exact));
    expect(gaps[1]).toBeLessThan(gaps[0] / 10);
    expect(gaps[2]).toBeLessThan(1e-10);
  });
});

test('a rod of m exterior unknowns adds −m / (m + 1), whatever the shape of the block', () => {
  const rod = fromDense(run(0, 12).map((i) => run(0, 12).map((j) => [2, -1][Math.abs(i - j)] ?? 0)));
  for (const block of ['optimal', 'scalar', 'diagonal', 'tridiagonal', 'pattern'] as const) {
    const { matrix } = conditionOf(rod, [1, 3, 5], { block, layers: 'all' });
    expect(gap(dense(matrix, run(0, 5)), Matrix.diag([0, 0, 0, 0, -7 / 8]))).toBeLessThan(1e-14);
  }
});

test('an unsymmetric pattern puts the optimal block in the columns that the exterior reads', () => {
  const cycle = fromDense(run(0, 4).map((i) => run(0, 4).map((j) => (i === j ? 2 : j === (i + 1) % 4 ? -1 : 0))));
  const expected = Matrix.zeros(3, 3).set(2, 0, -0.5);
  expect(gap(dense(conditionOf(cycle, [0, 2, 3], { block: 'optimal' }).matrix, run(0, 3)), expected)).toBeLessThan(
    1e-15,
  );
});

test('a few random probes find nearly the scalar that all unit sources do', () => {
  const betaOf = (probes: number | 'all'): number | undefined =>
    conditionOf(laplacian(8, 100), [200, 300, 400], { block: 'scalar', layers: 'all', probes }).parameters?.beta;
  expect(betaOf(16)).not.toBe(betaOf('all'));
  expect(betaOf(16)! / betaOf('all')!).toBeCloseTo(1, 1);
});

test.each([1.5, 2, 3])('a gain of %s bounds how much the local solve is magnified', (gain) => {
  const A = laplacian(16, 14);
  const own = dense(A, run(0, 84));
  const magnification = (options: AlgebraicOptions): number => {
    const D = dense(conditionOf(A, [56, 70, 84], { block: 'optimal', ...options }).matrix, run(0, 84));
    return Math.max(...new EigenvalueDecomposition(solve(D.add(own), own)).realEigenvalues);
  };
  const free = magnification({});
  expect(free).toBeGreaterThan(2);
  expect(magnification({ gain }) / Math.min(gain, free)).toBeCloseTo(1, 1);
});

describe('where no block can be had', () => {
  const singularOutside = fromDense([
    [2, 1, 0],
    [1, 2, 1],
    [0, 1, 0],
  ]);

  test('a limited gain keeps the classical condition, and says so', () => {
    const { matrix, parameters } = conditionOf(singularOutside, [0, 1, 2], { block: 'optimal', gain: 2 });
    expect([matrix.index.length, parameters]).toEqual([0, { damping: 0 }]);
  });

  test('the exact method fails, with a way out', () => {
    expect(() => conditionOf(singularOutside, [0, 1, 2], { block: 'optimal' })).toThrow(/matrix outside it.*gain/s);
  });

  test('an overlap that does not separate is refused', () => {
    expect(() => conditionOf(laplacian(6, 5), [12, 15, 18], {})).toThrow(/2 of its own rows reach across/);
  });

  test('a dense block beyond memory is refused before it is computed', () => {
    expect(() => conditionOf(laplacian(3, 5000), [0, 5000, 10_000], { block: 'optimal' })).toThrow(/5000 × 5000/);
  });
});

test.each([
  [{ block: 'dense' }, 'block'],
  [{ layers: 0 }, 'layers'],
  [{ probes: 2.5 }, 'probes'],
  [{ gain: 0.5 }, 'gain'],
  [{ block: 'optimal', probes: 8 }, 'probes'],
  [{ dropTolerance: 2 }, 'dropTolerance'],
])('%j is refused at its key', (options, key) => {
  expect(() => algebraic(options as AlgebraicOptions)).toThrow(
    expect.objectContaining({ name: 'InputError', faults: [expect.objectContaining({ key })] }),
  );
});
