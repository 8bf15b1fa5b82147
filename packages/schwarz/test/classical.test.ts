import { fromTriplets, multiply, submatrix, toDense } from '@schwarzkit/linalg';
import { expect, test } from 'vitest';
import { classicalBasis } from '../src/coarse/classical/basis.js';
import { distribute, iterate, multigrid, traitsOf } from '../src/index.js';
import { grid } from './support.js';

function solved(matrix, coarsening) {
  const rhs = Float64Array.from({ length: matrix.rows }, (_, i) => 1 + (i % 3));
  const system = distribute({ matrix, rhs });
  const { solution, report } = iterate(system, multigrid(system, { coarsening, coarsest: 50 }));
  system.dispose();
  const norm = (x) => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
  expect(norm(multiply(matrix, solution).map((value, i) => value - rhs[i])) / norm(rhs)).toBeLessThan(1.01e-8);
  return report;
}

test('on a rod, every other unknown is coarse, and the rest are interpolated harmonically', () => {
  const kappa = [1, 2, 6, 3, 1, 1, 3, 5];
  const entries = kappa.slice(1).flatMap((right, i) => [
    [i, i, kappa[i] + right],
    ...(i < 6
      ? [
          [i, i + 1, -right],
          [i + 1, i, -right],
        ]
      : []),
  ]);
  const P = toDense(classicalBasis(distribute(fromTriplets(entries))).rows.rows());
  const expected = [
    [2 / 3, 0, 0],
    [1, 0, 0],
    [2 / 3, 1 / 3, 0],
    [0, 1, 0],
    [0, 0.5, 0.5],
    [0, 0, 1],
    [0, 0, 3 / 8],
  ];
  expect(Array.from(P, (row) => [...row])).toEqual(expected.map((row) => row.map((w) => expect.closeTo(w, 14))));
});

test.each([
  ['diffusion', {}],
  ['a jump', { kappa: (x, y) => (Math.hypot(x - 0.5, y - 0.4) < 0.2 ? 1e4 : 1) }],
  ['a strong wind', { wind: 30 }],
])('counts for %s hardly grow on 16 times the unknowns, whatever the sign of the matrix', (_, options) => {
  const [small, large] = [24, 96].map((n) => solved(grid(n, options), 'classical').iterations);
  expect(large).toBeLessThanOrEqual(small + 4);
  const matrix = grid(24, options);
  expect(
    solved({ ...matrix, values: matrix.values.map((value) => -value) }, 'classical').iterations,
  ).toBeLessThanOrEqual(small + 1);
});

test('a large scattered matrix is reordered, and solved in its own numbering', () => {
  const matrix = grid(230);
  const scattered = submatrix(
    matrix,
    Int32Array.from({ length: matrix.rows }, (_, i) => (i * 20_201) % matrix.rows),
  );
  const [before, after] = [matrix, scattered].map((one) => solved(one, 'algebraic'));
  expect(before.choices.map(({ what }) => what)).not.toContain('ordering');
  expect(after.choices).toContainEqual(expect.objectContaining({ what: 'ordering', value: 'breadth-first' }));
  expect(after.iterations).toBeLessThanOrEqual(before.iterations + 3);
});

test.each([
  [
    [
      [0, 0, 1],
      [1, 1, 9],
      [0, 1, 2],
      [1, 0, 2],
    ],
    true,
    true,
  ],
  [
    [
      [0, 0, 9],
      [1, 1, 1],
      [0, 1, 3],
      [1, 0, 3],
    ],
    true,
    false,
  ],
  [
    [
      [0, 0, 1],
      [0, 1, 1],
      [1, 0, 1],
    ],
    true,
    false,
  ],
  [
    [
      [0, 0, 1],
      [1, 1, 1],
      [0, 1, 1e-9],
    ],
    false,
    false,
  ],
  [
    [
      [0, 0, 1],
      [1, 1, 1],
      [1, 0, 1e-17],
    ],
    true,
    true,
  ],
])('reads the traits of %j', (entries, symmetric, definite) => {
  expect(traitsOf(fromTriplets(entries))).toEqual({ symmetric, definite });
});

test('one entry that differs from its mirror image is found, wherever it lies', () => {
  const matrix = grid(8);
  expect(traitsOf(matrix).symmetric).toBe(true);
  for (let row = 0; row < matrix.rows; row++) {
    for (let k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
      const changed = (factor) => traitsOf({ ...matrix, values: matrix.values.with(k, factor * matrix.values[k]) });
      expect([changed(-1), changed(1 + 1e-10)].map(({ symmetric }) => symmetric)).toEqual(
        [0, 1].map(() => matrix.index[k] === row),
      );
      expect(changed(1 + 1e-15).symmetric).toBe(true);
    }
  }
});
