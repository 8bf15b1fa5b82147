import { Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { cg, fastDiagonalization, fromDense, toComplex } from '../src/index.js';
import { applied, randomVector, residualOf, thrown, vectorFor } from './systems.js';

/** Stiffness and full mass of linear elements with random lengths, on a ring if periodic. */
function axis(n: number, { periodic = false, shift = 1 } = {}) {
  const [K, M] = [Matrix.zeros(n, n), Matrix.zeros(n, n)];
  const lengths = randomVector(n, n).map((r) => 10 ** r);
  for (let i = 0; i < (periodic || n === 1 ? n : n - 1); i++) {
    for (const a of [i, (i + 1) % n]) {
      for (const b of [i, (i + 1) % n]) {
        K.set(a, b, K.get(a, b) + (a === b ? 1 : -1) / lengths[i]);
        M.set(a, b, M.get(a, b) + ((a === b ? 2 : 1) * lengths[i]) / 6);
      }
    }
  }
  return { K: K.add(Matrix.mul(M, shift)), M };
}

/** The Kronecker sum, with its unknowns shuffled. */
function system(axes: ReturnType<typeof axis>[], change?: (A: Matrix) => void) {
  const A = axes
    .map((_, d) => axes.map(({ K, M }, e) => (d === e ? K : M)).reduce((a, b) => a.kroneckerProduct(b)))
    .reduce((a, b) => Matrix.add(a, b));
  change?.(A);
  const keys = randomVector(A.rows);
  const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
  const points = new Float64Array(3 * A.rows);
  order.forEach((place, i) => {
    for (let d = axes.length - 1; d >= 0; place = Math.floor(place / axes[d--].K.rows)) {
      points[3 * i + d] = (place % axes[d].K.rows) ** 2;
    }
  });
  return { A: fromDense(A.selection(order, order).to2DArray()), context: { positions: () => points } };
}

test.each([
  ['a line', [axis(9)], true],
  ['a rectangle', [axis(7), axis(11, { periodic: true })], true],
  ['a box', [axis(4), axis(6), axis(5, { periodic: true })], true],
  ['thin boxes', [axis(2), axis(1), axis(6)], true],
  ['a large reaction', [axis(7, { shift: 1e8 }), axis(6)], true],
  ['an indefinite matrix', [axis(7, { shift: -0.2 }), axis(6, { shift: 0 })], false],
])('is exact on %s', (_, axes, definite) => {
  const { A, context } = system(axes);
  const inverse = fastDiagonalization().prepare(A, context);
  expect(residualOf(A, applied(inverse, vectorFor(A)), vectorFor(A))).toBeLessThan(1e-11);
  expect(inverse.traits).toEqual({ symmetric: true, definite, variable: false });
});

test('refuses a matrix that one entry keeps from separating, or preconditions it if asked', () => {
  const { A, context } = system([axis(12), axis(10)], (A) => A.set(30, 30, 1.5 * A.get(30, 30)));
  expect(() => fastDiagonalization().prepare(A, context)).toThrow('not a Kronecker sum');
  const preconditioner = fastDiagonalization({ inexact: true }).prepare(A, context);
  expect(cg(A, vectorFor(A), { preconditioner }).report.iterations).toBeLessThan(
    cg(A, vectorFor(A)).report.iterations / 4,
  );
});

test('refuses what it cannot take, with the reason', () => {
  const solver = fastDiagonalization({ inexact: true });
  const { A, context } = system([axis(4), axis(5)]);
  expect(() => solver.prepare(A)).toThrow('bare matrix');
  expect(() => solver.prepare(A, { positions: () => context.positions().with(0, 0.5) })).toThrow('grid');
  expect(() => solver.prepare(toComplex(A), context)).toThrow('real symmetric');
  expect(() => solver.prepare(system([axis(4), axis(5)], (A) => A.set(0, 1, 9)).A, context)).toThrow('real symmetric');
  const floating = system([axis(4, { shift: 0 }), axis(5, { shift: 0 })]);
  expect(thrown(() => solver.prepare(floating.A, floating.context)).code).toBe('singular');
});
