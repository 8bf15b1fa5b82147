import { dot } from '@schwarzkit/core';
import { assemble, lagrange, linearProblem } from '@schwarzkit/discretization';
import { gaussSeidel, incompleteCholesky, innerKrylov, jacobi, toDense } from '@schwarzkit/linalg';
import { box, mapNodes, refine, submesh, transform, withGroup } from '@schwarzkit/mesh';
import fc from 'fast-check';
import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import {
  additiveSchwarz,
  coarseLevel,
  damped,
  decompose,
  distribute,
  iterate,
  krylovFor,
  multigrid,
  multiplicativeSchwarz,
  nestedSpace,
  relaxation,
  restrictedSchwarz,
  sequence,
  smoothingWords,
  sum,
  symmetrized,
  twoLevel,
} from '../src/index.js';
import { dense, distance } from './support.js';

const unit = (cells, more = {}) => box({ min: cells.map(() => 0), max: cells.map(() => 1), cells, ...more });
const diffusion = (mesh, { degree = 1, kappa = (_x, _at) => 1, wind = 0 } = {}) =>
  linearProblem(lagrange(mesh, { degree }), {
    bilinear: (u, v, at) => kappa(at.x, at) * dot(u.grad, v.grad) + wind * u.grad[0] * v.value,
    linear: (v) => v.value,
    dirichlet: { xmin: 0 },
    boundaries: { xmax: { bilinear: (u, v) => 3 * u.value * v.value } },
  });
const matrixOf = (sparse) => new Matrix(toDense(sparse));

/** With exact quadrature, nested spaces give Pᵀ A P = A_coarse. That tests the prolongation and the coarse model at once. */
function expectNested(fine, levels) {
  let problem = fine;
  for (let level = 0; level < levels; level++) {
    const next = problem.coarsen();
    const P = matrixOf(next.prolongation);
    const galerkin = P.transpose()
      .mmul(matrixOf(assemble(problem).matrix))
      .mmul(P);
    expect(distance(galerkin, matrixOf(assemble(next.problem).matrix))).toBeLessThan(1e-12);
    problem = next.problem;
  }
  expect(problem.coarsen).toBeUndefined();
}

describe('the rediscretized matrix is the Galerkin one', () => {
  test.each([
    ['line', [3], 5, 3],
    ['triangle', [2, 1], 2, 2],
    ['quadrilateral', [1, 2], 4, 3],
    ['tetrahedron', [1, 1, 1], 2, 2],
    ['hexahedron', [2, 1, 1], 1, 1],
    ['prism', [1, 1, 1], 2, 2],
  ])('on a %s', (cell, cells, degree, levels) => {
    expectNested(diffusion(refine(unit(cells, { cell })), { degree, wind: 2 }), levels);
  });

  test('with coefficients that go by fine cell, on a mesh that was then moved', () => {
    const mesh = transform(refine(unit([2, 2]), 2), { scale: [2, -1], translate: [1, 0] });
    expectNested(diffusion(mesh, { kappa: (_, { cell }) => 1 + (cell >> 4) }), 2);
  });

  test('on a periodic mesh', () => expectNested(diffusion(refine(unit([2, 2], { periodic: [false, true] }), 2)), 2));

  test('for a vector field with one component held', () => {
    const problem = linearProblem(lagrange(refine(unit([2, 1])), { degree: 2 }), {
      rank: 'vector',
      bilinear: (u, v) => 2 * dot(u.symGrad, v.symGrad) + u.div * v.div,
      dirichlet: { xmin: [0, null], ymin: [null, 0] },
    });
    expectNested(problem, 2);
  });
});

test('a coarse cell samples the fine cell that its point lies in', () => {
  const mesh = refine(unit([1, 1, 1]), 2);
  const { start, index } = mesh.elements[3].nodes;
  const misses = [];
  function kappa(x, { cell, reference: [a, b, c] }) {
    const corners = [...index.subarray(start[cell], start[cell + 1])];
    const along = (axis) =>
      [1 - a - b - c, a, b, c].reduce((sum, w, k) => sum + w * mesh.coordinates[3 * corners[k] + axis], 0);
    misses.push(Math.max(...[0, 1, 2].map((axis) => Math.abs(along(axis) - x[axis])), -a, -b, -c, a + b + c - 1));
    return 1;
  }
  const { problem } = diffusion(mesh, { kappa }).coarsen().problem.coarsen();
  misses.length = 0;
  assemble(problem);
  expect(misses.length).toBeGreaterThan(0);
  expect(Math.max(...misses)).toBeLessThan(1e-12);
});

test('a boundary that is held on part of a coarse facet holds all of it', () => {
  const mesh = withGroup(refine(unit([2, 2]), 2), 'spot', { facets: ([x, y]) => y === 0 && x < 0.125 });
  const problem = linearProblem(lagrange(mesh), { bilinear: (u, v) => dot(u.grad, v.grad), dirichlet: { spot: 0 } });
  expectNested(problem, 2);
});

test('a mesh that is cut or bent forgets its coarser one', () => {
  const mesh = refine(unit([2, 2]));
  expect(submesh(mesh, ([x]) => x < 0.3).coarser).toBeUndefined();
  const system = distribute(diffusion(mapNodes(mesh, ([x, y]) => [x, y * y])));
  expect(() => multigrid(system, { coarsening: 'geometric' })).toThrow(/needs a refined mesh/);
});

test.each(['galerkin', 'rediscretized'])('counts with %s levels do not grow under refinement', (operator) => {
  const [coarse, fine] = [2, 4].map((times) => {
    const problem = diffusion(refine(unit([4, 4]), times), { kappa: ([x, y]) => 1 + x + y * y });
    const parts = decompose(problem, { subdomains: 4 ** times });
    const local = additiveSchwarz(parts);
    return [
      multigrid(parts, { coarsening: 'geometric', operator, coarsest: 30 }),
      twoLevel({ local, coarse: coarseLevel(parts, nestedSpace({ operator })) }),
    ].map((B) => iterate(parts, B).report.iterations);
  });
  fine.forEach((count, k) => expect(count).toBeLessThanOrEqual(coarse[k] + 3));
});

test('more levels than there are, and bad words, are refused', () => {
  const parts = decompose(diffusion(refine(unit([2, 2]))), { subdomains: 2 });
  expect(() => coarseLevel(parts, nestedSpace({ levels: 2 }))).toThrow(/Cannot coarsen 2 times/);
  expect(() => multigrid(parts, { pre: 'fx' })).toThrow(/word in f and b/);
  expect(() => multigrid(parts, { pre: '', post: '' })).toThrow(/Without any smoothing/);
});

describe('traits', () => {
  const systems = [0, 4].map((wind) => {
    const problem = diffusion(refine(unit([1, 1]), 2), { wind, kappa: ([x, y]) => (x + 2 * y < 1.3 ? 50 : 1) });
    return decompose(problem, { subdomains: 3 });
  });
  const word = fc.string({ unit: fc.constantFrom('f', 'b'), maxLength: 3 });
  const solver = fc.oneof(
    fc.constantFrom(undefined, jacobi({ damping: 0.5 }), incompleteCholesky(), innerKrylov({ maxIterations: 2 })),
    word.map((sweeps) => gaussSeidel({ sweeps: sweeps || 'fb' })),
  );
  const operator = fc.constantFrom('galerkin', 'rediscretized');
  const cycleKind = fc.constantFrom('multiplicative', 'additive');
  const usable = (parts, local) => (local?.name === 'ic' && !parts.matrix.traits.symmetric ? undefined : local);
  const cycle = fc
    .record({ pre: word, post: fc.option(word, { nil: undefined }), operator, cycle: cycleKind, local: solver })
    .filter(({ pre, post }) => pre || post)
    .map(({ local, ...options }) => (parts) => {
      const smoother = usable(parts, local) && ((level) => relaxation(level, local));
      return multigrid(parts, { ...options, coarsening: 'geometric', coarsest: 2, smoother });
    });
  const oneLevel = fc.tuple(fc.constantFrom(additiveSchwarz, restrictedSchwarz, multiplicativeSchwarz), solver).map(
    ([method, local]) =>
      (parts) =>
        method(parts, { solver: usable(parts, local) }),
  );
  const coarse = operator.map((kind) => (parts) => coarseLevel(parts, nestedSpace({ operator: kind })));
  const mirrored = (B) => (B.matrix.traits.symmetric ? B.adjoint() : B);
  const join = fc.constantFrom(
    (a, b) => sum(a, damped(b, 0.5)),
    (a, b) => sequence(a, b),
    (a, b) => sequence(a, b, mirrored(b), mirrored(a)),
    (a, b) => sequence(a, b, mirrored(a), mirrored(b)),
    (a, b) => (a.matrix.traits.symmetric ? symmetrized(a, b) : a),
    ...['additive', 'deflated', 'balanced', 'cycle', 'repeated'].map(
      (composition) => (local, other) => twoLevel({ local, coarse: other, composition }),
    ),
  );
  const { tree } = fc.letrec((self) => ({
    tree: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(cycle, oneLevel, coarse),
      fc.tuple(join, self('tree'), self('tree')).map(
        ([by, a, b]) =>
          (parts) =>
            by(a(parts), b(parts)),
      ),
    ),
  }));
  const asymmetry = (B) => distance(dense(B).transpose(), dense(B));

  test('never claim a symmetry that a composition lacks', () => {
    const chosen = { cg: 0, gmres: 0, fgmres: 0 };
    const property = fc.property(fc.constantFrom(systems[0], ...systems), tree, (parts, build) => {
      const B = build(parts);
      const { value } = krylovFor(parts.matrix.traits, B.traits);
      chosen[value]++;
      if (B.traits.symmetric || value === 'cg') expect(asymmetry(B)).toBeLessThan(1e-10);
      else expect(() => iterate(parts, B, { krylov: 'cg' })).toThrow(/CG needs one symmetric/);
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
    expect(Math.min(...Object.values(chosen))).toBeGreaterThan(20);
  });

  test.each(['multiplicative', 'additive'])('of a %s Gauss-Seidel cycle miss no symmetry either', (kind) => {
    const words = ['', 'f', 'b', 'ff', 'fb', 'bf', 'bb'];
    for (const [pre, post] of words.flatMap((a) => words.map((b) => [a, b])).slice(1)) {
      const B = multigrid(systems[0], { coarsening: 'geometric', coarsest: 2, cycle: kind, pre, post });
      expect(B.traits.symmetric, `${pre},${post}`).toBe(asymmetry(B) < 1e-12);
      expect(smoothingWords({ pre, post }, kind).symmetric).toBe(B.traits.symmetric);
    }
  });
});
