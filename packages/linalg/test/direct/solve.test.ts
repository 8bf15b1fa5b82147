import { describe, expect, test } from 'vitest';
import { factorize, fromDense, multiply, solve, toComplex } from '../../src/index.js';
import { grid, gridEntries, randomVector, relativeError, square } from './matrices.js';

const failure = (code, message = /./) => expect.objectContaining({ code, message: expect.stringMatching(message) });
const ones = (n) => new Float64Array(n).fill(1);

describe('solve', () => {
  test('takes triplets', () => {
    expect([
      ...solve(
        [
          [0, 1, 2],
          [1, 0, 4],
          [1, 1, 1],
        ],
        [4, 6],
      ).solution,
    ]).toEqual([1, 2]);
    expect([...solve([[0, 0, 0, 2]], [2, 4]).solution]).toEqual([2, -1]);
  });

  test.each(['auto', 'cholesky', 'ldlt', 'lu'])('%s takes sizes 0 and 1, and b = 0', (method) => {
    expect(solve(square(0, []), [], { method })).toMatchObject({
      solution: { length: 0 },
      report: { converged: true },
    });
    expect(factorize(square(0, []), { method }).solveMany(new Float64Array(0))).toHaveLength(0);
    expect([...solve(fromDense([[4]]), [2], { method }).solution]).toEqual([0.5]);
    expect(solve(grid(3), new Float64Array(9), { method })).toMatchObject({
      solution: new Float64Array(9),
      report: { reason: 'tolerance', residual: 0 },
    });
  });

  test.each([1e-290, 1e290])('takes entries of %d', (size) => {
    for (const options of [{}, { shift: -1.1 }, { wind: 0.5 }]) {
      const A = grid(5, options);
      A.values.forEach((value, e) => (A.values[e] = size * value));
      const exact = randomVector(25);
      expect(relativeError(solve(A, multiply(A, exact)).solution, exact)).toBeLessThan(1e-12);
    }
  });

  test('calls a tolerance out of reach round-off, and gives the true residual', () => {
    const A = grid(30);
    const b = ones(900);
    expect(() => solve(A, b, { tolerance: 1e-18 })).toThrow(failure('round-off', /wanted 1e-18/));
    const { solution, report } = solve(A, b, { tolerance: 1e-18, onFailure: 'return' });
    expect(report).toMatchObject({ converged: false, reason: 'round-off' });
    const residual = Math.hypot(...multiply(A, solution).map((value) => 1 - value)) / 30;
    expect(report.residual / residual).toBeCloseTo(1, 0);
  });

  test('reports a solution that overflows', () => {
    expect(() => solve(fromDense([[1e-200]]), [1e200])).toThrow(failure('not-finite'));
  });

  test.each([
    ['not-square', () => solve(fromDense([[1, 2]]), [1])],
    ['size-mismatch', () => solve(grid(2), [1])],
    ['size-mismatch', () => factorize(grid(2)).solveMany(ones(6))],
    ['size-mismatch', () => factorize(grid(2)).apply(ones(4), ones(3))],
    ['not-finite', () => solve(grid(1), [NaN])],
    ['not-symmetric', () => factorize(grid(2, { wind: 0.5 }), { method: 'ldlt' })],
    ['indefinite', () => factorize(grid(4, { shift: -1.1 }), { method: 'cholesky' })],
    ['invalid-option', () => factorize(grid(2), { method: 'qr' })],
    ['invalid-option', () => factorize(grid(2), { ordering: 'amd' })],
    ['invalid-option', () => factorize(grid(2), { ordering: [0, 1, 1, 3] })],
    ['invalid-option', () => solve(grid(1), [1], { tolerance: -1 })],
  ])('refuses with %s (case %#)', (code, attempt) => {
    expect(attempt).toThrow(failure(code));
  });
});

describe('singular matrices', () => {
  test.each([
    [
      [
        [1, 2, 0],
        [0, 0, 0],
        [3, 1, 1],
      ],
      /row 1 is zero/,
    ],
    [
      [
        [1, 2, 0],
        [1, 1, 0],
        [3, 1, 0],
      ],
      /unknown 2 is in no equation/,
    ],
    [
      [
        [1, 2, 3],
        [1, 0, 0],
        [3, 0, 0],
      ],
      /structurally singular: row [12] is one of 2 rows/,
    ],
    [
      [
        [5, 0, 0],
        [0, 1, 2],
        [0, 2, 4],
      ],
      /unknown [12] /,
    ],
    [
      [
        [0.1, 0.2, 0.3],
        [0.4, 0.5, 0.6],
        [0.7, 0.8, 0.9],
      ],
      /unknown [012] /,
    ],
  ])('%j is named', (rows, message) => {
    expect(() => factorize(fromDense(rows))).toThrow(failure('singular', message));
  });

  const smooth = (x, y) => 1.1 + Math.sin(7 * x + 3 * y);
  const inclusion = (x, y) => (Math.hypot(x - 0.5, y - 0.5) < 0.25 ? 1e12 : 1) * smooth(x, y);

  test.each(['auto', 'cholesky', 'ldlt', 'lu'])('%s finds a pure Neumann problem singular', (method) => {
    for (const side of [2, 7, 60]) {
      for (const conductance of [() => 1, () => 0.1, smooth, inclusion]) {
        const A = grid(side, { neumann: true, conductance });
        expect(() => factorize(A, { method })).toThrow(failure('singular'));
        expect(() => factorize(toComplex(A), { method })).toThrow(failure('singular'));
      }
    }
  });

  test('the unknown named is in the part that floats', () => {
    const floating = gridEntries(3, { neumann: true, conductance: smooth }).map(([i, j, a]) => [100 + i, 100 + j, a]);
    expect(() => factorize(square(109, [...gridEntries(10), ...floating]))).toThrow(
      failure('singular', /unknown 10\d /),
    );
  });

  test('a large inclusion at a contrast of 1e12 is held by its surroundings', () => {
    const stiff = (contrast) => (x, y) => (Math.hypot(x - 0.5, y - 0.5) < 0.4 ? contrast : 1) * smooth(x, y);
    const [high, mild] = [1e12, 1e6].map(
      (contrast) =>
        solve(grid(160, { conductance: stiff(contrast) }), ones(160 ** 2), { onFailure: 'return' }).solution,
    );
    expect(relativeError(high, mild)).toBeLessThan(1e-2);
  });

  test.each(['cholesky', 'ldlt', 'lu'])('%s does not mistake a contrast of 1e12 for one', (method) => {
    const A = grid(40, { conductance: inclusion });
    const { solution } = solve(A, ones(1600), { method, onFailure: 'return' });
    // The inclusion is as good as a perfect conductor at a far smaller contrast.
    const milder = grid(40, { conductance: (x, y) => Math.min(inclusion(x, y), 1e6) });
    expect(relativeError(solution, solve(milder, ones(1600), { tolerance: 1e-5 }).solution)).toBeLessThan(1e-2);
  });
});
