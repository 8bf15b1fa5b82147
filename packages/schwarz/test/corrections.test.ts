import { gaussSeidel, innerKrylov, jacobi, toDense } from '@schwarzkit/linalg';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import {
  additiveSchwarz,
  aggregation,
  coarseLevel,
  damped,
  decompose,
  errorOperator,
  krylovFor,
  multigrid,
  multiplicativeSchwarz,
  nearNullSpace,
  partitionOfUnity,
  restrictedSchwarz,
  sequence,
  sum,
  symmetrized,
  twoLevel,
} from '../src/index.js';
import { dense, distance, grid } from './support.js';

const n = 7;
const size = n * n;
const identity = Matrix.eye(size);
const partition = Array.from({ length: size }, (_, k) => (k % n < 3 ? 0 : 1) + (k < 4 * n ? 0 : 2));
const varying = (x, y) => 1 + x + 3 * y * y;

/** The textbook pieces, in dense algebra: parts grown by one grid step. */
function byDefinition(sparse) {
  const A = new Matrix(toDense(sparse));
  const all = [...partition.keys()];
  const pieces = [0, 1, 2, 3].map((part) => {
    const grown = all.filter((j) => all.some((i) => partition[i] === part && A.get(i, j) !== 0));
    const R = identity.subMatrixRow(grown);
    const solve = R.transpose()
      .mmul(inverse(R.mmul(A).mmul(R.transpose())))
      .mmul(R);
    return { solve, owned: Matrix.diag(partition.map((own) => Number(own === part))) };
  });
  return { A, pieces };
}

describe.each([
  ['a symmetric matrix', grid(n, { kappa: varying })],
  ['a nonsymmetric one', grid(n, { kappa: varying, wind: 5 })],
])('on %s', (_, matrix) => {
  const { A, pieces } = byDefinition(matrix);
  const parts = decompose(matrix, { partition });
  const total = (terms) => terms.reduce((a, b) => Matrix.add(a, b));
  const errorOf = (B) => Matrix.sub(identity, B.mmul(A));

  test('AS and RAS are their defining sums', () => {
    expect(distance(dense(additiveSchwarz(parts)), total(pieces.map(({ solve }) => solve)))).toBeLessThan(1e-13);
    const restricted = total(pieces.map(({ solve, owned }) => owned.mmul(solve)));
    expect(distance(dense(restrictedSchwarz(parts)), restricted)).toBeLessThan(1e-13);
  });

  test('MS is the product of its projections', () => {
    const product = pieces.reduce((E, { solve }) => errorOf(solve).mmul(E), identity);
    const sweep = multiplicativeSchwarz(parts, { order: 'natural' });
    expect(distance(dense(errorOperator(sweep)), product)).toBeLessThan(1e-12);
    expect(distance(errorOf(dense(sweep)), product)).toBeLessThan(1e-12);
  });

  test('a coarse correction is a projection', () => {
    for (const space of [nearNullSpace(), aggregation()]) {
      const QA = dense(coarseLevel(parts, space)).mmul(A);
      expect(distance(QA.mmul(QA), QA)).toBeLessThan(1e-12);
      expect(QA.trace()).toBeGreaterThan(3.5);
    }
  });

  test('compositions follow their formulas', () => {
    const local = restrictedSchwarz(parts);
    const coarse = coarseLevel(parts, nearNullSpace());
    const [M, Q] = [dense(local), dense(coarse)];
    const after = Matrix.sub(identity, A.mmul(Q));
    const expected = {
      additive: Matrix.add(M, Q),
      deflated: Matrix.add(Q, M.mmul(after)),
      balanced: Matrix.add(Q, errorOf(Q).mmul(M).mmul(after)),
    };
    for (const [composition, B] of Object.entries(expected)) {
      expect(distance(dense(twoLevel({ local, coarse, composition })), B)).toBeLessThan(1e-12);
    }
  });

  test('every adjoint is the transpose, and the symmetric trait never lies', () => {
    const sweep = multiplicativeSchwarz(parts, { solver: gaussSeidel({ sweeps: 'ff' }) });
    const coarse = coarseLevel(parts, aggregation());
    const corrections = [
      sweep,
      additiveSchwarz(parts),
      restrictedSchwarz(parts, { weights: 'smooth' }),
      sum(damped(sweep, 0.5), coarse),
      sequence(coarse, additiveSchwarz(parts), coarse),
      twoLevel({ local: sweep, coarse, composition: 'cycle' }),
      multigrid(parts, { coarsest: 5 }),
    ];
    for (const correction of corrections) {
      const B = dense(correction);
      expect(distance(dense(correction.adjoint()), B.transpose())).toBeLessThan(1e-12);
      expect(correction.traits.symmetric).toBe(distance(B, B.transpose()) < 1e-12);
    }
  });
});

test('the partition of unity sums to one', () => {
  const parts = decompose(grid(n), { partition, overlap: 2 });
  const totals = new Float64Array(size);
  partitionOfUnity(parts).forEach((weights, s) =>
    weights.forEach((weight, k) => (totals[parts.subdomains[s].unknowns[k]] += weight)),
  );
  for (const total of totals) expect(total).toBeCloseTo(1, 14);
});

test('traits choose the Krylov method', () => {
  const parts = decompose(grid(n), { partition });
  const chosen = (correction) => krylovFor(parts.matrix.traits, correction.traits).value;
  const sweep = multiplicativeSchwarz(parts);
  expect(chosen(additiveSchwarz(parts))).toBe('cg');
  expect(chosen(sweep)).toBe('gmres');
  expect(chosen(symmetrized(sweep))).toBe('cg');
  const solver = innerKrylov({ method: 'cg', preconditioner: jacobi(), tolerance: 0.1 });
  expect(chosen(additiveSchwarz(parts, { solver }))).toBe('fgmres');
});

test('corrections for different matrices do not combine', () => {
  const [a, b] = [0, 1].map(() => additiveSchwarz(decompose(grid(n), { partition })));
  expect(() => sum(a, b)).toThrow('different matrices');
});
