import { fromTriplets, multiply, solve } from '@schwarzkit/linalg';
import { singleRank } from '@schwarzkit/parallel';
import { describe, expect, test } from 'vitest';
import {
  additiveSchwarz,
  decompose,
  distribute,
  iterate,
  multigrid,
  restrictedSchwarz,
  traitsOf,
} from '../src/index.js';
import { Distribution } from '../src/distributed/distribution.js';
import { grid } from './support.js';

const ones = (matrix) => new Float64Array(matrix.rows).fill(1);

function cycles(matrix) {
  const system = distribute({ matrix, rhs: ones(matrix) });
  const { solution, report } = iterate(system, multigrid(system, { coarsest: 50 }));
  system.dispose();
  const residual = multiply(matrix, solution).reduce((sum, value) => sum + (1 - value) ** 2, 0);
  expect(Math.sqrt(residual / matrix.rows)).toBeLessThan(1.01e-8);
  return report.iterations;
}

describe('multigrid', () => {
  test('takes about as many iterations on 64 times the unknowns', () => {
    expect(cycles(grid(192))).toBeLessThanOrEqual(cycles(grid(24)) + 5);
  });

  test('is not thrown by a jump or an anisotropy', () => {
    const plain = cycles(grid(96));
    const island = (x, y) => (Math.hypot(x - 0.5, y - 0.4) < 0.2 ? 1e4 : 1);
    const alongX = (x) => (Number.isInteger(Math.round(x * 192) / 2) ? 1e-3 : 1);
    for (const kappa of [island, alongX]) expect(cycles(grid(96, { kappa }))).toBeLessThanOrEqual(2 * plain);
  });
});

test('a matrix that only looks definite moves from CG to GMRES', () => {
  const matrix = grid(12);
  matrix.values.forEach((value, k) => (matrix.values[k] = value === 4 ? 3.3 : value));
  expect(traitsOf(matrix).definite).toBe(true);
  const parts = decompose({ matrix, rhs: ones(matrix) }, { subdomains: 16, overlap: 0 });
  const { solution, report } = iterate(parts, additiveSchwarz(parts), { tolerance: 1e-11 });
  expect(report.choices.at(-1)).toMatchObject({ what: 'krylov', value: 'gmres', why: expect.stringMatching(/CG/) });
  solve(matrix, ones(matrix)).solution.forEach((value, i) => expect(solution[i]).toBeCloseTo(value, 7));
});

test('a singular block is reported with its subdomain', () => {
  const matrix = fromTriplets([
    [0, 0, 1],
    [1, 2, 1],
    [2, 1, 1],
    [2, 2, 1],
  ]);
  const parts = decompose(matrix, { partition: [0, 1, 2], overlap: 0 });
  expect(() => restrictedSchwarz(parts)).toThrow(/^Subdomain 1: /);
});

test.each([
  [{ subdomains: 10 }, 'Cannot cut 9 rows into 10 subdomains'],
  [{ subdomains: 1.5 }, 'Cannot cut into 1.5 subdomains'],
  [{ subdomains: 2, overlap: -1 }, 'overlap: It is -1'],
  [{ subdomains: [2, 2] }, 'Only a box mesh'],
  [{ partition: [0, 1] }, 'It has 2 entries'],
  [{ partition: [0, 0, 0, 0, 0, 2, 2, 2, 2] }, 'Part 1 is empty'],
  [{ partition: [0, 0, 0, 0, 0, 0, 0, 0, -1] }, 'Entry 8 is -1'],
])('refuses %j', (options, message) => {
  expect(() => decompose(grid(3), options)).toThrow(message);
});

test('more unknowns over all ranks than 32 bits can number are refused', () => {
  const twoAlike = { ...singleRank(), size: 2, allGather: (value) => [value, value] };
  expect(Distribution.of(twoAlike, 2 ** 30 - 1).total).toBe(2 ** 31 - 2);
  expect(() => Distribution.of(twoAlike, 2 ** 30)).toThrow(/2147483648 unknowns/);
});
