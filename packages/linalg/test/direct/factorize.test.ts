import fc from 'fast-check';
import { EigenvalueDecomposition, Matrix, solve as denseSolve } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import {
  adjoint,
  estimateFactorization,
  factorize,
  fromDense,
  multiply,
  scale,
  solve,
  toComplex,
} from '../../src/index.js';
import { backwardError, grid, randomMatrix, randomVector, relativeError, square, stokes } from './matrices.js';

/** The real matrix that acts on interleaved vectors as A does. */
function dense(A) {
  const length = A.complex ? 2 * A.rows : A.rows;
  const unit = (j) => new Float64Array(length).fill(1, j, j + 1);
  return new Matrix(Array.from({ length }, (_, j) => [...multiply(A, unit(j))])).transpose();
}

function applied(inverse, b) {
  const x = new Float64Array(b.length);
  inverse.apply(b, x);
  return x;
}

const cases = (kind, complex, most) =>
  fc.record({
    n: fc.integer({ min: 1, max: most }),
    kind: fc.constant(kind),
    complex: fc.constant(complex),
    perRow: fc.integer({ min: 0, max: 5 }),
    seed: fc.integer(),
  });

describe.each([
  ['definite', false, 'cholesky'],
  ['definite', true, 'cholesky'],
  ['hermitian', false, 'ldlt'],
  ['hermitian', true, 'ldlt'],
  ['symmetric', true, 'ldlt'],
  ['general', false, 'lu'],
  ['general', true, 'lu'],
])('a random %s matrix (complex: %s) by %s', (kind, complex, method) => {
  test('gives the dense solution and inertia', () => {
    const property = fc.property(cases(kind, complex, 24), (shape) => {
      const A = randomMatrix(shape);
      const M = dense(A);
      const b = randomVector(M.rows);
      const factors = factorize(A, { method });
      expect(
        relativeError(factors.solve(b).solution, denseSolve(M, Matrix.columnVector([...b])).to1DArray()),
      ).toBeLessThan(1e-10);
      if (kind === 'definite' || kind === 'hermitian') {
        const { realEigenvalues } = new EigenvalueDecomposition(M, { assumeSymmetric: true });
        const negative = realEigenvalues.filter((value) => value < 0).length / (complex ? 2 : 1);
        expect(factors.inertia).toEqual({ negative, positive: A.rows - negative });
        expect(factors.traits).toEqual({ symmetric: true, definite: negative === 0, variable: false });
      } else expect(factors.traits.symmetric).toBe(false);
      factors.dispose();
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  test('is stable without refinement: alone, adjoint and in blocks', () => {
    const orderings = fc.constantFrom('auto', 'natural', 'nested-dissection', 'reverse-cuthill-mckee');
    const property = fc.property(
      cases(kind, complex, 300),
      orderings,
      fc.integer({ min: 1, max: 11 }),
      (shape, ordering, count) => {
        const A = randomMatrix(shape);
        const length = complex ? 2 * A.rows : A.rows;
        const factors = factorize(A, { method, ordering });
        const b = randomVector(length);
        expect(backwardError(A, applied(factors, b), b)).toBeLessThan(1e-10);
        expect(backwardError(adjoint(A), applied(factors.adjoint(), b), b)).toBeLessThan(1e-10);
        const B = randomVector(count * length);
        const X = factors.solveMany(B);
        for (let at = 0; at < B.length; at += length) {
          expect(backwardError(A, X.subarray(at, at + length), B.subarray(at, at + length))).toBeLessThan(1e-10);
        }
        factors.dispose();
      },
    );
    fc.assert(property, { seed: 2, numRuns: 20 });
  });
});

describe('auto', () => {
  const helmholtz = toComplex(grid(12, { shift: -1 }));
  helmholtz.values[1] = 0.5;

  test.each([
    ['diffusion', grid(12), 'cholesky'],
    ['an indefinite matrix with a positive diagonal', grid(12, { shift: -1.1 }), 'ldlt'],
    ['complex symmetric waves', helmholtz, 'ldlt'],
    ['Stokes flow', stokes(12), 'ldlt'],
    ['Oseen flow', stokes(12, { wind: 0.7 }), 'lu'],
    ['strong convection', grid(12, { wind: 1000 }), 'lu'],
    [
      'an unsymmetric block of small entries',
      fromDense([
        [1e20, 0, 0],
        [0, 2, 1],
        [0, -1, 2],
      ]),
      'lu',
    ],
  ])('solves %s, and says how', (_, A, method) => {
    const exact = randomVector(A.complex ? 2 * A.rows : A.rows);
    const { solution, report } = solve(A, multiply(A, exact));
    expect(relativeError(solution, exact)).toBeLessThan(1e-11);
    expect(report).toMatchObject({ method, converged: true, reason: 'tolerance' });
    expect(report.choices).toContainEqual(expect.objectContaining({ what: 'method', value: method }));
  });
});

describe('hard matrices', () => {
  test.each([1e-12, 1, 1e12])('Stokes flow of viscosity %d has its inertia and little extra fill', (viscosity) => {
    const A = stokes(24, { viscosity });
    const factors = factorize(A);
    expect(factors.inertia).toEqual({ positive: 2 * 24 ** 2, negative: 24 ** 2 });
    expect(factors.nonzeros).toBeLessThan(2 * estimateFactorization(A).nonzeros);
    const exact = randomVector(A.rows).map((value, i) => (i < 2 * 24 ** 2 ? value : viscosity * value));
    expect(relativeError(factors.solve(multiply(A, exact)).solution, exact)).toBeLessThan(1e-10);
  });

  test('a permutation has no fill', () => {
    const n = 1000;
    const factors = factorize(
      square(
        n,
        Array.from({ length: n }, (_, i) => [i, (7 * i + 3) % n, 1]),
      ),
    );
    const b = randomVector(n);
    const x = applied(factors, b);
    expect(b.map((_, i) => x[(7 * i + 3) % n])).toEqual(b);
    expect(factors.nonzeros).toBe(n);
  });

  test.each([
    ['diffusion', grid(15), true],
    ['convection', grid(15, { wind: 0.5 }), false],
    ['Stokes flow', stokes(9), true],
    ['Oseen flow', stokes(9, { wind: 0.5 }), false],
  ])('%s keeps every unknown accurate under scales from 1e-40 to 1e40', (_, A, symmetric) => {
    const rows = randomVector(A.rows, 5).map((value) => 10 ** (40 * value));
    const columns = symmetric ? rows : randomVector(A.rows, 6).map((value) => 10 ** (40 * value));
    const exact = randomVector(A.rows);
    const { solution } = solve(
      scale(A, { rows, columns }),
      multiply(A, exact).map((value, i) => value * rows[i]),
    );
    expect(
      relativeError(
        solution.map((value, i) => value * columns[i]),
        exact,
      ),
    ).toBeLessThan(1e-10);
  });

  test('growth under threshold pivoting is met with strict pivoting', () => {
    // Each diagonal pivot passes the threshold, and multiplies the last column by about four.
    const n = 60;
    const noise = randomVector(n);
    const row = (i) =>
      Array.from({ length: n }, (_, j) => (j === n - 1 ? 1 + noise[i] / 4 : j === i ? 0.3 : j < i ? -1 : 0));
    const A = fromDense(Array.from({ length: n }, (_, i) => row(i)));
    const exact = randomVector(n, 2);
    const { solution, report } = solve(A, multiply(A, exact), { ordering: 'natural' });
    expect(relativeError(solution, exact)).toBeLessThan(1e-10);
    expect(report.choices).toContainEqual(expect.objectContaining({ what: 'pivoting', value: 'strict' }));
  });
});

describe('the analysis', () => {
  test('counts what elimination on a dense pattern fills', () => {
    const property = fc.property(cases('general', false, 40), (shape) => {
      const A = randomMatrix({ ...shape, perRow: shape.perRow % 2 });
      const M = dense(A);
      const filled = M.to2DArray().map((row, i) => row.map((value, j) => value !== 0 || M.get(j, i) !== 0));
      const expected = { nonzeros: 0, flops: 0 };
      filled.forEach((row, k) => {
        const later = row.flatMap((present, j) => (present && j > k ? [j] : []));
        for (const i of later) for (const j of later) filled[i][j] = true;
        expected.nonzeros += later.length + 1;
        expected.flops += (later.length + 1) ** 2;
      });
      expect(estimateFactorization(A, { ordering: 'natural' })).toEqual(expected);
    });
    fc.assert(property, { seed: 3, numRuns: 40 });
  });

  test('follows a given ordering', () => {
    const n = 30;
    const spokes = Array.from({ length: n }, (_, i) => [
      [i, i, n],
      [0, i, 1],
      [i, 0, 1],
    ]);
    const arrow = square(n, spokes.flat());
    const hubFirst = Array.from({ length: n }, (_, i) => i);
    expect(factorize(arrow, { ordering: hubFirst }).nonzeros).toBe((n * (n + 1)) / 2);
    expect(estimateFactorization(arrow, { ordering: hubFirst.toReversed() }).nonzeros).toBe(2 * n - 1);
  });
});

describe('refactorize', () => {
  test('follows the values from method to method, and so does an earlier adjoint', () => {
    const factors = factorize(grid(10));
    const transposed = factors.adjoint();
    const b = randomVector(100);
    for (const [options, method] of [
      [{ shift: -1.1 }, 'ldlt'],
      [{ wind: 0.5 }, 'lu'],
      [{ shift: 1 }, 'cholesky'],
    ]) {
      const A = grid(10, options);
      factors.refactorize(A);
      expect(factors.method).toBe(method);
      expect(backwardError(A, factors.solve(b).solution, b)).toBeLessThan(1e-15);
      expect(backwardError(adjoint(A), applied(transposed, b), b)).toBeLessThan(1e-12);
    }
  });

  test('keeps the old factors when it fails', () => {
    const A = grid(6);
    const factors = factorize(A);
    expect(() => factors.refactorize(grid(6, { neumann: true }))).toThrow(
      expect.objectContaining({ code: 'singular' }),
    );
    expect(() => factors.refactorize(grid(5))).toThrow(expect.objectContaining({ code: 'pattern-changed' }));
    const b = randomVector(36);
    expect(backwardError(A, factors.solve(b).solution, b)).toBeLessThan(1e-15);
  });
});
