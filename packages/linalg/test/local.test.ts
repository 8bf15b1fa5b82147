import { optionsFor, type Inverse } from '@schwarzkit/core';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import * as linalg from '../src/index.js';
import {
  fromDense,
  gaussSeidel,
  incompleteCholesky,
  incompleteLu,
  innerKrylov,
  jacobi,
  multiply,
  toDense,
} from '../src/index.js';
import { applied, distance, grid, innerProduct, kinds, norm, residualOf, thrown, vectorFor } from './systems.js';

const solvers = {
  jacobi: jacobi({ damping: 0.7 }),
  ...Object.fromEntries(['f', 'b', 'fb', 'ffb', 'bfbf'].map((sweeps) => [sweeps, gaussSeidel({ sweeps })])),
  ilu: incompleteLu({ level: 1 }),
  milu: incompleteLu({ modified: true }),
  ilut: incompleteLu({ dropTolerance: 0.02 }),
  inner: innerKrylov({ preconditioner: incompleteLu(), tolerance: 1e-14 }),
};

describe.each(Object.entries(kinds))('on a %s matrix', (_, A) => {
  const [x, y] = [vectorFor(A), vectorFor(A, 2)];

  test.each(Object.entries(solvers))('%s has a true adjoint, traits and improve, and frees its memory', (_, solver) => {
    const workspace = new linalg.Heap();
    const bytes = workspace.bytes;
    const B: Inverse = solver.prepare(A, { workspace });
    expect(
      distance(innerProduct(y, applied(B, x), A.complex), innerProduct(applied(B.adjoint(), y), x, A.complex)),
    ).toBeLessThan(1e-12);
    expect(applied(B.adjoint().adjoint(), x)).toEqual(applied(B, x));
    for (const [C, matrix] of [
      [B, A],
      [B.adjoint(), linalg.adjoint(A)],
    ] as const) {
      if (!C.improve) continue;
      const expected = applied(
        C,
        multiply(matrix, x).map((value, i) => y[i] - value),
      ).map((value, i) => value + x[i]);
      const improved = x.slice();
      C.improve(y, improved);
      expect(distance(improved, expected)).toBeLessThan(1e-13);
    }
    B.dispose!();
    expect(workspace.bytes).toBe(bytes);
    expect(thrown(() => applied(B, x)).code).toBe('disposed');
  });

  test('factors with nothing dropped are exact, and modified ones keep row sums', () => {
    const full = {
      start: Int32Array.from({ length: 50 }, (_, i) => 49 * i),
      index: Int32Array.from({ length: 49 * 49 }, (_, k) => k % 49),
    };
    for (const options of [{ level: 99 }, { dropTolerance: 0 }, { pattern: full }]) {
      expect(residualOf(A, applied(incompleteLu(options).prepare(A), x), x)).toBeLessThan(1e-14);
    }
    const ones = x.map((_, i) => (A.complex && i % 2 ? 0 : 1));
    for (const options of [{}, { dropTolerance: 0.1 }]) {
      expect(
        distance(applied(incompleteLu({ ...options, modified: true }).prepare(A), multiply(A, ones)), ones),
      ).toBeLessThan(1e-12);
    }
  });
});

test('Gauss-Seidel words are products of triangular solves', () => {
  const A = kinds.nonsymmetric;
  const dense = toDense(A);
  const b = vectorFor(A);
  let x = Matrix.zeros(A.rows, 1);
  for (const letter of 'ffbfb') {
    const triangle = dense.map((row, i) => row.map((value, j) => ((letter === 'f' ? j <= i : j >= i) ? value : 0)));
    x = x.add(inverse(triangle).mmul(Matrix.columnVector([...b]).sub(new Matrix(dense).mmul(x))));
  }
  expect(distance(applied(gaussSeidel({ sweeps: 'ffbfb' }).prepare(A), b), x.getColumn(0))).toBeLessThan(1e-13);
  const symmetric = (sweeps: string, matrix = kinds.symmetric) =>
    gaussSeidel({ sweeps }).prepare(matrix).traits.symmetric;
  expect([symmetric('ffbb'), symmetric('fbfb'), symmetric('fbf'), symmetric('fb', A)]).toEqual([
    true,
    true,
    false,
    false,
  ]);
  expect(symmetric('fb', linalg.add(A, linalg.fromTriplets([[0, 0, 1e30]], A)))).toBe(false);
});

test('IC(0) matches A on its pattern, and level 1 adds two diagonals', () => {
  const A = kinds.symmetric;
  const B = incompleteCholesky().prepare(A);
  const M = inverse(toDense(linalg.identity(49)).map((unit) => [...applied(B, Float64Array.from(unit))]));
  toDense(A).forEach((row, i) => row.forEach((value, j) => value && expect(M.get(i, j)).toBeCloseTo(value, 12)));
  expect(B.traits).toEqual({ symmetric: true, definite: true, variable: false });
  expect(incompleteCholesky({ level: 1 }).prepare(A).nonzeros).toBe(A.index.length + 2 * 6 * 6);
  const b = vectorFor(kinds.hermitian);
  expect(
    residualOf(kinds.hermitian, applied(incompleteCholesky({ level: 99 }).prepare(kinds.hermitian), b), b),
  ).toBeLessThan(1e-14);
});

test('modified IC lowers the order of the condition number from two to one', () => {
  const order = (modified: boolean) => {
    const [coarse, fine] = [grid(15), grid(31)].map(
      (A) =>
        linalg.spectrumBounds(A, { preconditioner: incompleteCholesky({ modified }).prepare(A), tolerance: 1e-2 })
          .condition,
    );
    return Math.log2(fine / coarse);
  };
  expect([Math.round(order(false)), Math.round(order(true))]).toEqual([2, 1]);
});

test("IC shifts the diagonal on Kershaw's matrix", () => {
  const A = fromDense([
    [3, -2, 0, 2],
    [-2, 3, -2, 0],
    [0, -2, 3, -2],
    [2, 0, -2, 3],
  ]);
  expect(thrown(() => incompleteCholesky({ shift: 0 }).prepare(A)).code).toBe('indefinite');
  const preconditioner = incompleteCholesky().prepare(A);
  expect(preconditioner.shift).toBeGreaterThan(0);
  expect(linalg.cg(A, vectorFor(A), { preconditioner }).report.converged).toBe(true);
  expect(thrown(() => incompleteCholesky().prepare(kinds.nonsymmetric)).code).toBe('indefinite');
});

test('a zero diagonal is named, unless fill covers it', () => {
  const A = fromDense([
    [1, 0, 0],
    [0, 0, 1],
    [0, 1, 1],
  ]);
  for (const solver of [
    jacobi(),
    gaussSeidel(),
    incompleteLu(),
    incompleteLu({ dropTolerance: 0.1 }),
    incompleteCholesky(),
  ]) {
    expect(thrown(() => solver.prepare(A))).toMatchObject({
      code: 'singular',
      message: expect.stringContaining('row 1'),
    });
  }
  expect([
    ...applied(
      incompleteLu().prepare(
        fromDense([
          [2, 1],
          [1, 0],
        ]),
      ),
      Float64Array.of(3, 1),
    ),
  ]).toEqual([1, 1]);
});

test('an inner iteration reads its tolerance at each solve, counts, and needs a flexible outer one', () => {
  const A = grid(12);
  const b = vectorFor(A);
  let wanted = 0;
  const solver = innerKrylov({ method: 'cg', preconditioner: jacobi(), absoluteTolerance: () => wanted });
  const B = solver.prepare(A);
  let iterations = 0;
  for (wanted of [1e-1, 1e-7]) {
    expect(distance(multiply(A, applied(B, b)), b)).toBeLessThan(wanted);
    iterations += linalg.cg(A, b, { tolerance: wanted / norm(b) }).report.iterations;
  }
  expect([B.iterations, solver.iterations, solver.solves]).toEqual([iterations, iterations, 2]);
  const preconditioner = innerKrylov({ maxIterations: 4 }).prepare(A);
  expect(() => linalg.gmres(A, b, { preconditioner })).toThrow(/fgmres/);
  expect(residualOf(A, linalg.fgmres(A, b, { preconditioner }).solution, b)).toBeLessThan(1e-8);
});

test.each(linalg.iterativeSolverPlugins)(
  'the plugin $name preconditions by default and refuses unknown options',
  (plugin) => {
    const A = kinds.symmetric;
    const points = Array.from({ length: A.rows }, (_, i) => [i % 7, Math.floor(i / 7), 0]).flat();
    const preconditioner = plugin.create(optionsFor(plugin)).prepare(A, { positions: () => Float64Array.from(points) });
    expect(linalg.fgmres(A, vectorFor(A), { preconditioner }).report.converged).toBe(true);
    expect(thrown(() => optionsFor(plugin, { typo: 1 })).code).toBe('invalid-option');
  },
);
