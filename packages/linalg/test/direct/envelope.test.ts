import { expect, test } from 'vitest';
import { adjoint, directSolver, Heap, multiply } from '../../src/index.js';
import { backwardError, grid, gridEntries, randomSource, randomVector, relativeError, square } from './matrices.js';
import { factorizeEnvelope } from '../../src/direct/envelope/factorize.js';

const envelopeOf = (A, request = {}) => factorizeEnvelope(A, new Heap(), { single: false, ...request });

function solved(inverse, b) {
  const x = new Float64Array(b.length);
  inverse.apply(b, x);
  return x;
}

/** Diagonally dominant, in several components, and unless symmetric with couplings that go one way. */
function dominant(n, symmetric, seed) {
  const random = randomSource(seed);
  const entries = Array.from({ length: n }, (_, i) => [i, i, 1]);
  for (let k = 0; k < n; k++) {
    const [i, j] = [0, 1].map(() => Math.floor(((random() + 1) / 2) * n));
    const value = random();
    entries.push([i, j, value], [i, i, 1]);
    if (symmetric) entries.push([j, i, value], [j, j, 1]);
  }
  return square(n, entries);
}

test.each([true, false])('solves with A and its transpose at every size, symmetric: %s', (symmetric) => {
  for (let n = 1; n <= 60; n++) {
    const A = dominant(n, symmetric, n);
    const factors = envelopeOf(A);
    const x = randomVector(n);
    expect(relativeError(solved(factors, multiply(A, x)), x)).toBeLessThan(1e-14);
    expect(relativeError(solved(factors.adjoint(), multiply(adjoint(A), x)), x)).toBeLessThan(1e-14);
    if (n > 3) expect(factors.traits.definite).toBe(symmetric);
  }
});

test('leaves to the general method what is wide, indefinite, singular, unstable or wrongly called symmetric', () => {
  expect(envelopeOf(grid(20))).toBeDefined();
  expect(envelopeOf(grid(60))).toBeUndefined();
  expect(envelopeOf(grid(9, { shift: -1 }))).toBeUndefined();
  expect(envelopeOf(grid(9, { neumann: true }))).toBeUndefined();
  expect(envelopeOf(grid(9, { wind: 0.3 }), { traits: { symmetric: true } })).toBeUndefined();
  const skew = grid(9, { wind: 1e9 });
  expect(backwardError(skew, solved(directSolver().prepare(skew), randomVector(81)), randomVector(81))).toBeLessThan(
    1e-13,
  );
});

test('rounded factors take half the memory, and stay symmetric and nearly exact under high contrast', () => {
  const A = grid(30, { conductance: (x, y) => (Math.hypot(x - 0.5, y - 0.5) < 0.3 ? 1e5 : 1) });
  const heaps = [new Heap(), new Heap()];
  const solvers = ['double', 'single'].map((precision) => directSolver({ precision }));
  const [exact, rounded] = solvers.map(
    (solver, k) => Array.from({ length: 20 }, () => solver.prepare(A, { workspace: heaps[k] }))[0],
  );
  expect(heaps[1].bytes).toBeLessThan(0.6 * heaps[0].bytes);
  const [u, v] = [randomVector(900, 1), randomVector(900, 2)];
  expect(relativeError(solved(rounded, u), solved(exact, u))).toBeLessThan(1e-3);
  const product = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
  expect(product(v, solved(rounded, u)) / product(u, solved(rounded, v))).toBeCloseTo(1, 10);
});

test('factors are not rounded where that would spoil them', () => {
  const nearlySingular = grid(12, { neumann: true, wind: 0.3, shift: 1e-9 });
  const huge = square(
    144,
    gridEntries(12).map(([i, j, value]) => [i, j, 1e100 * value]),
  );
  const b = randomVector(144);
  for (const A of [nearlySingular, huge]) {
    expect(backwardError(A, solved(directSolver({ precision: 'single' }).prepare(A), b), b)).toBeLessThan(1e-14);
  }
  expect(() => directSolver({ precision: 'half' })).toThrow(/double/);
});
