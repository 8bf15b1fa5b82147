import { defineTransmission, dot } from '@schwarzkit/core';
import { assemble, lagrange, linearProblem } from '@schwarzkit/discretization';
import { arnoldi, innerKrylov, jacobi, richardson, solve, submatrix, toDense } from '@schwarzkit/linalg';
import { box, createMesh, refine } from '@schwarzkit/mesh';
import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { augmentedSchwarz, decompose, iterateAugmented, restrictedSchwarz, robinRobin } from '../src/index.js';
import { dense, distance, grid } from './support.js';

const conditionOf = (create) => defineTransmission({ name: 'test', contract: 1, options: z.object({}), create });
const formOf = (form) => conditionOf(() => ({ form }));
const robin = (p) => formOf((u, v) => p * u.value * v.value);

function diffusion(mesh, degree = 1, dirichlet = { '*': 0 }) {
  return linearProblem(lagrange(mesh, { degree }), {
    bilinear: (u, v) => dot(u.grad, v.grad),
    linear: (v, { x }) => (1 + x[0]) * v.value,
    dirichlet,
  });
}
const square = (n, cell) => box({ min: [0, 0], max: [1, 1], cells: [n, n], cell });
const quarters = (n, cell) => decompose(diffusion(square(n, cell)), { subdomains: [2, 2], overlap: 0 });

function gap(a, b) {
  return Math.max(...a.map((value, k) => Math.abs(value - b[k]))) / Math.max(...b.map(Math.abs));
}

function errorOf(augmented, options) {
  const { matrix, rhs } = assemble(augmented.original.problem);
  return gap(iterateAugmented(augmented, { tolerance: 1e-11, ...options }).solution, solve(matrix, rhs).solution);
}

function radius({ sweep }) {
  const [{ re, im }] = arnoldi(sweep).values;
  return Math.hypot(re, im);
}

describe.each([
  ['robinRobin', robinRobin],
  ['augmentedSchwarz', augmentedSchwarz],
])('%s', (_, method) => {
  test.each([
    ['Robin', robin(9)],
    ['Ventcell', formOf((u, v) => 5 * u.value * v.value + 0.1 * dot(u.tangentialGrad, v.tangentialGrad))],
    ['a normal derivative', formOf((u, v, { normal }) => (9 * u.value + 0.1 * dot(u.grad, normal)) * v.value)],
    ['unequal sides', conditionOf((_, { index }) => ({ form: (u, v) => (index ? 3 : 20) * u.value * v.value }))],
    ['one Dirichlet side', conditionOf((_, { index }) => (index ? { dirichlet: true } : robin(9).create()))],
  ])('gives the undivided solution on scattered parts, with %s', (_, transmission) => {
    const problem = diffusion(square(4), 2);
    const partitions = fc.array(fc.nat(4), { minLength: 27, maxLength: 27 }).map((rest) => [0, 1, 2, 3, 4, ...rest]);
    const solves = (partition) => {
      const parts = decompose(problem, { partition, overlap: 0 });
      expect(errorOf(method(parts, { transmission }))).toBeLessThan(1e-9);
      parts.dispose();
    };
    fc.assert(fc.property(partitions, solves), { seed: 3, numRuns: 4 });
  });

  test('ties together subdomains that share a point and no facet', () => {
    const nodes = [
      [0, 0],
      [-1, -1],
      [-1, 1],
      [1, -1],
      [1, 1],
    ];
    const groups = { left: { facets: [[1, 2]] }, right: { facets: [[3, 4]] } };
    const bowTie = refine(
      createMesh({
        nodes,
        cells: [
          [0, 2, 1],
          [0, 3, 4],
        ],
        groups,
      }),
    );
    const parts = decompose(diffusion(bowTie, 1, { left: 0, right: 1 }), {
      partition: [0, 0, 0, 0, 1, 1, 1, 1],
      overlap: 0,
    });
    expect(errorOf(method(parts, { transmission: robin(1) }))).toBeLessThan(1e-9);
  });

  test('keeps its limit under inexact local solves', () => {
    for (const solver of [jacobi(), innerKrylov({ tolerance: 0.1 })]) {
      expect(errorOf(method(quarters(8), { transmission: robin(6), solver }))).toBeLessThan(1e-9);
    }
  });

  test('ends in two steps when p is the exact Dirichlet-to-Neumann map', () => {
    const rod = diffusion(box({ min: [0], max: [1], cells: [8] }), 3);
    const augmented = method(decompose(rod, { subdomains: 2, overlap: 0 }), { transmission: robin(2) });
    expect(iterateAugmented(augmented, { krylov: 'none', tolerance: 1e-12 }).report.iterations).toBe(2);
  });
});

describe('cross points', () => {
  const transmission = robin(6.6);

  test('diverge with the weight of the faces, and converge by default', () => {
    const parts = quarters(16);
    const unweighted = robinRobin(parts, { transmission, crossPoints: 0 });
    expect(radius(unweighted)).toBeCloseTo(1.6674, 4);
    expect(() => iterateAugmented(unweighted, { krylov: 'none' })).toThrow(/divergence.*crossPoints/);
    const weighted = robinRobin(parts, { transmission });
    expect(errorOf(weighted, { krylov: 'none' })).toBeLessThan(1e-9);
    expect(weighted.correction.choices).toContainEqual(expect.objectContaining({ what: 'method.crossPoints' }));
  });

  test('have the threshold (n − 2) S_CC / 2', () => {
    const crossPoints = ({ copies, own }) => ((copies - 2) * own) / 2;
    expect(radius(robinRobin(quarters(16), { transmission, crossPoints }))).toBeCloseTo(1, 7);
  });

  test('show a rule the diagonals and the lumped weight h p', () => {
    const seen = [];
    robinRobin(quarters(4), { transmission, crossPoints: (point) => seen.push(point) });
    const [assembled, own, weight] = [4, 1, 6.6 / 4].map((value) => expect.closeTo(value, 12));
    expect(seen).toEqual(Array(4).fill({ unknown: 4, copies: 4, assembled, own, weight }));
  });

  test('need more than the default where every cell is a subdomain', () => {
    const cube = diffusion(box({ min: [0, 0, 0], max: [1, 1, 1], cells: [3, 3, 3] }), 2);
    const parts = decompose(cube, { partition: Array.from({ length: 162 }, (_, cell) => cell), overlap: 0 });
    expect(radius(robinRobin(parts, { transmission: robin(13) }))).toBeGreaterThan(1);
    expect(radius(robinRobin(parts, { transmission: robin(13), crossPoints: 1.5 }))).toBeLessThan(1);
  });
});

describe('augmentedSchwarz', () => {
  test('without a condition solves with the blocks Rᵢ A Rᵢᵀ', () => {
    const parts = quarters(4, 'quadrilateral');
    const inverses = dense(augmentedSchwarz(parts).correction);
    parts.subdomains.forEach(({ unknowns }, i) => {
      const block = new Matrix(toDense(submatrix(assemble(parts.problem).matrix, unknowns)));
      expect(distance(inverses.subMatrix(4 * i, 4 * i + 3, 4 * i, 4 * i + 3), inverse(block))).toBeLessThan(1e-13);
    });
  });

  test.each([
    ['a mesh', diffusion(square(12)), 8],
    ['a bare matrix', { matrix: grid(10, { wind: 1 }), rhs: new Float64Array(100).fill(1) }, 0.4],
  ])('with overlap has the iterates of ORAS, on %s', (_, source, p) => {
    const parts = decompose(source, { subdomains: 5, overlap: 1 });
    const [transmission, steps] = [robin(p), { maxIterations: 4, onFailure: 'return' }];
    const preconditioner = restrictedSchwarz(parts, { transmission, weights: 'owner' });
    const oras = richardson(parts.matrix, parts.rhs, { preconditioner, ...steps });
    const oas = iterateAugmented(augmentedSchwarz(parts, { transmission }), { krylov: 'none', ...steps });
    expect(gap(oas.solution, oras.solution)).toBeLessThan(1e-12);
    expect(gap(oas.report.history, oras.report.history)).toBeLessThan(1e-12);
  });
});

describe('iterateAugmented', () => {
  const parts = quarters(8);
  const augmented = robinRobin(parts, { transmission: robin(6) });
  const A = new Matrix(toDense(assemble(parts.problem).matrix));
  const rhs = Float64Array.from({ length: 49 }, (_, k) => Math.sin(k * k));

  test.each(['gmres', 'fgmres', 'bicgstab', 'none'])('stops %s at the first true residual that suffices', (krylov) => {
    const { solution, report } = iterateAugmented(augmented, { krylov, rhs, tolerance: 1e-6 });
    const residual = distance(A.mmul(Matrix.columnVector([...solution])), Matrix.columnVector([...rhs]));
    expect(report.residual / residual).toBeCloseTo(1, 6);
    expect(report.history.findIndex((value) => value <= 1e-6)).toBe(report.iterations);
  });

  test('takes no step from the solution, or for a zero load', () => {
    const { solution: start } = iterateAugmented(augmented);
    expect(iterateAugmented(augmented, { start }).report).toMatchObject({ converged: true, iterations: 0 });
    const zero = new Float64Array(49);
    expect(iterateAugmented(augmented, { start, rhs: zero }).solution).toEqual(zero);
  });

  test('says when the tolerance is out of reach', () => {
    const { report } = iterateAugmented(augmented, { tolerance: 1e-18, onFailure: 'return' });
    expect(report).toMatchObject({ converged: false, reason: 'round-off' });
  });

  test.each([
    [/not symmetric/, () => iterateAugmented(augmented, { krylov: 'cg' })],
    [/rhs/, () => iterateAugmented(augmented, { rhs: new Float64Array(3) })],
    [/start/, () => iterateAugmented(augmented, { start: new Float64Array(49).fill(NaN) })],
    [/transmission/, () => robinRobin(parts, {})],
    [/crossPoints/, () => robinRobin(parts, { transmission: robin(1), crossPoints: -1 })],
    [/crossPoints/, () => robinRobin(parts, { transmission: robin(1), crossPoints: () => NaN })],
    [/without overlap/, () => robinRobin(decompose(parts.problem, { subdomains: 2 }), { transmission: robin(1) })],
    [/bare matrix/, () => robinRobin(decompose(grid(4), { subdomains: 2 }), { transmission: robin(1) })],
  ])('refuses bad input: %s', (message, work) => {
    expect(work).toThrow(expect.objectContaining({ name: 'InputError', message: expect.stringMatching(message) }));
  });
});
