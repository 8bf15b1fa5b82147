import { SolveError, type Communicator } from '@schwarzkit/core';
import { describe, expect, test } from 'vitest';
import * as linalg from '../src/index.js';
import {
  bicgstab,
  cg,
  diagonalMatrix,
  fgmres,
  fromDense,
  fromTriplets,
  gaussSeidel,
  gmres,
  multiply,
  richardson,
} from '../src/index.js';
import {
  applied,
  distance,
  grid,
  innerProduct,
  kinds,
  norm,
  randomVector,
  residualOf,
  thrown,
  vectorFor,
} from './systems.js';

const leftGmres: typeof gmres = (A, b, options) => gmres(A, b, { ...options, side: 'left' });
const quiet = { onFailure: 'return' } as const;

describe.each(Object.entries({ cg, gmres, leftGmres, fgmres, bicgstab, richardson }))('%s', (name, method) => {
  const A = kinds.symmetric;
  const b = vectorFor(A);
  const preconditioner = gaussSeidel().prepare(A);

  test.each(
    name === 'cg'
      ? (['symmetric', 'hermitian'] as const)
      : (['symmetric', 'nonsymmetric', 'hermitian', 'complex'] as const),
  )('solves a %s system', (kind) => {
    const A = kinds[kind];
    const exact = vectorFor(A);
    const b = multiply(A, exact);
    for (const preconditioner of [gaussSeidel().prepare(A), undefined]) {
      const { solution, report } = method(A, b, {
        preconditioner,
        tolerance: 1e-11,
        damping: preconditioner ? 1 : 0.2,
      });
      expect(distance(solution, exact)).toBeLessThan(1e-8);
      expect(report.residual).toBeCloseTo(residualOf(A, solution, b), 14);
      expect(report.history).toHaveLength(report.iterations + 1);
    }
  });

  test('takes b = 0, an empty system, a converged start and a wild start', () => {
    expect(
      method(
        A,
        b.map(() => 0),
        { start: b },
      ),
    ).toMatchObject({ solution: b.map(() => 0), report: { converged: true, residual: 0 } });
    expect(method(linalg.identity(0), new Float64Array(0)).report.converged).toBe(true);
    expect(method(A, multiply(A, b), { start: b }).report.iterations).toBe(0);
    const { solution } = method(A, b, { preconditioner, start: b.map((value) => 1e20 * value) });
    expect(residualOf(A, solution, b)).toBeLessThan(1e-8);
  });

  test.each([
    [1, 1e-200],
    [1, 1e200],
    [1e-170, 1e-170],
    [1e170, 1e170],
  ])('is indifferent to A × %d and b × %d', (ofA, ofB) => {
    const scaled = linalg.add(A, A, ofA, 0);
    const { solution, report } = method(
      scaled,
      b.map((value) => value * ofB),
      { preconditioner: gaussSeidel().prepare(scaled) },
    );
    expect(report.iterations).toBe(method(A, b, { preconditioner }).report.iterations);
    expect(
      residualOf(
        A,
        solution.map((value) => value * (ofA / ofB)),
        b,
      ),
    ).toBeLessThan(1e-8);
  });

  test.each([1e-18, 0])('puts the tolerance %d down to round-off', (tolerance) => {
    const { report } = method(A, b, { preconditioner, tolerance, ...quiet });
    expect(report).toMatchObject({ converged: false, reason: 'round-off' });
    expect(report.residual).toBeLessThan(1e-14);
    expect(report.iterations).toBeLessThan(400);
  });

  test('throws with its report and iterate, and frees its vectors', () => {
    const workspace = new linalg.Heap();
    const bytes = workspace.bytes;
    const error = thrown(() => method(A, b, { maxIterations: 2, damping: 0.2, workspace })) as SolveError;
    expect(error).toMatchObject({ code: 'max-iterations', report: { iterations: 2 } });
    expect(error.message).toMatch(/after 2 iterations at relative residual \d.* \(wanted 1e-8\)/);
    expect(error.report!.residual).toBeCloseTo(residualOf(A, error.solution!, b), 14);
    expect(workspace.bytes).toBe(bytes);
  });

  test("stops on the caller's criterion without claiming convergence", () => {
    const energy = (x: Float64Array) => {
      const error = x.map((value, i) => value - b[i]);
      return Math.sqrt(innerProduct(error, multiply(A, error), false)[0]);
    };
    const options = { preconditioner, tolerance: 0 };
    const { solution, report } = method(A, multiply(A, b), { ...options, stop: (x) => energy(x) < 1e-4 });
    expect(report).toMatchObject({ converged: false, reason: 'stopped' });
    expect(energy(solution)).toBeLessThan(1e-4);
    const earlier = method(A, multiply(A, b), { ...options, maxIterations: report.iterations - 1, ...quiet });
    expect(energy(earlier.solution)).toBeGreaterThan(1e-4);
  });

  test('names bad input and a NaN from an operator', () => {
    expect(thrown(() => method(A, b.subarray(1))).code).toBe('size-mismatch');
    expect(
      thrown(() =>
        method(
          A,
          b.map(() => NaN),
        ),
      ).code,
    ).toBe('not-finite');
    expect(thrown(() => method(A, b, { tolerance: NaN })).code).toBe('invalid-option');
    expect(thrown(() => method(A, b, { preconditioner: gaussSeidel() as never })).code).toBe('invalid-operator');
    expect(
      method(A, b, { preconditioner: { size: A.rows, apply: (_, y) => y.fill(NaN) }, ...quiet }).report.reason,
    ).toBe('not-finite');
  });

  test('reduces everything over the ranks, and hears cancellation', () => {
    // Four ranks with equal shares of a block-diagonal system: every sum is four times this rank's.
    let calls = 0;
    const communicator = {
      rank: 0,
      size: 4,
      allReduce: (values, operation) =>
        values.forEach((value, i) => (values[i] = operation === 'sum' ? 4 * value : value)),
      throwIfCancelled() {
        if (calls-- === 0) throw new SolveError('cancelled', 'Cancelled.');
      },
    } as Communicator;
    calls = Infinity;
    const shared = method(A, b, { preconditioner, communicator });
    expect(distance(shared.report.history, method(A, b, { preconditioner }).report.history)).toBeLessThan(1e-12);
    calls = 3;
    expect(thrown(() => method(A, b, { preconditioner, communicator, ...quiet })).code).toBe('cancelled');
  });
});

test.each(Object.entries({ cg, gmres, fgmres, bicgstab }))(
  '%s solves a consistent singular system and names an inconsistent one',
  (_, method) => {
    const A = grid(8, { neumann: true });
    expect(method(A, multiply(A, vectorFor(A))).report.converged).toBe(true);
    expect(
      method(
        A,
        vectorFor(A).map((value) => value + 1),
        quiet,
      ).report.reason,
    ).toBe('singular');
    expect(method(fromTriplets([[0, 0, 0]]), Float64Array.of(1), quiet).report.reason).toBe('singular');
  },
);

test('CG and GMRES take as many iterations as there are distinct eigenvalues', () => {
  const A = diagonalMatrix(Array.from({ length: 100 }, (_, i) => 1 + (i % 5)));
  for (const method of [cg, gmres]) expect(method(A, vectorFor(A), { tolerance: 1e-13 }).report.iterations).toBe(5);
});

test('CG guards its assumptions', () => {
  const A = kinds.symmetric;
  const b = vectorFor(A);
  const preconditioner = gaussSeidel({ sweeps: 'fbf' }).prepare(A);
  expect(thrown(() => cg(A, b, { preconditioner })).code).toBe('unsuitable-preconditioner');
  expect(cg(A, b, { preconditioner, unchecked: true }).report.converged).toBe(true);
  expect(() => cg(A, b, { preconditioner: linalg.matrixOperator(linalg.add(A, A, -1, 0)) })).toThrow(
    /It is the preconditioner/,
  );
  expect(() => cg(linalg.add(A, linalg.identity(A.rows), 1, -3), b)).toThrow(/It is the matrix/);
});

test('a plateau is stagnation only if GMRES restarts on it', () => {
  const n = 60;
  const cyclic = fromTriplets(Array.from({ length: n }, (_, i) => [(i + 1) % n, i, 1] as const));
  const b = new Float64Array(n).fill(1, 0, 1);
  expect(gmres(cyclic, b).report.iterations).toBe(n);
  expect(() => gmres(cyclic, b, { restart: 30 })).toThrow(
    /GMRES stagnated after 30 iterations.*longer restart than 30/,
  );
});

test('GMRES converges across restarts, and stays orthogonal on a graded spectrum', () => {
  const A = kinds.complex;
  const { report } = gmres(A, vectorFor(A), { restart: 3 });
  expect(report.history.every((value, k) => k === 0 || value <= report.history[k - 1])).toBe(true);
  const graded = diagonalMatrix(Array.from({ length: 80 }, (_, i) => 10 ** (-i / 8)));
  expect(gmres(graded, randomVector(80), { tolerance: 1e-6 }).report.iterations).toBeLessThanOrEqual(80);
});

test('left GMRES records the preconditioned residual but answers for the true one', () => {
  const weights = randomVector(49).map((value) => 10 ** (4 * value));
  const A = linalg.scale(kinds.nonsymmetric, { rows: weights });
  const b = vectorFor(A, 3);
  const preconditioner = linalg.jacobi().prepare(A);
  const { solution, report } = leftGmres(A, b, { preconditioner, maxIterations: 4, ...quiet });
  const r = multiply(A, solution).map((value, i) => b[i] - value);
  expect(report.history[4]).toBeCloseTo(norm(applied(preconditioner, r)) / norm(applied(preconditioner, b)), 12);
  expect(residualOf(A, leftGmres(A, b, { preconditioner, tolerance: 1e-6 }).solution, b)).toBeLessThan(1e-6);
});

test('an inexact operator stagnates', () => {
  const A = kinds.symmetric;
  const single = { size: A.rows, apply: (x: Float64Array, y: Float64Array) => y.set(multiply(A, x).map(Math.fround)) };
  expect(cg(single, vectorFor(A), { tolerance: 1e-12, ...quiet }).report.reason).toBe('stagnation');
});

test('BiCGStab survives breakdowns', () => {
  const { solution, report } = bicgstab(
    fromDense([
      [0, 1],
      [-1, 0],
    ]),
    Float64Array.of(1, 2),
  );
  expect(distance(solution, [-2, 1])).toBeLessThan(1e-8);
  expect(report.choices).toMatchObject([{ what: 'shadow', value: 'random' }]);
  const b = vectorFor(kinds.nonsymmetric);
  expect(bicgstab(kinds.nonsymmetric, b, { shadow: b.map(() => 1) }).report.history[1]).not.toBe(
    bicgstab(kinds.nonsymmetric, b).report.history[1],
  );
});

test('Richardson converges at the spectral radius, or says that it diverges', () => {
  const A = kinds.symmetric;
  const { history } = richardson(A, vectorFor(A), { damping: 0.25 }).report;
  expect(history[101] / history[100]).toBeCloseTo(Math.cos(Math.PI / 8), 8);
  expect(thrown(() => richardson(A, vectorFor(A))).code).toBe('divergence');
});
