import { dot } from '@schwarzkit/core';
import { assemble, lagrange, linearProblem } from '@schwarzkit/discretization';
import { lanczos, solve, toDense } from '@schwarzkit/linalg';
import { box, cellCount } from '@schwarzkit/mesh';
import fc from 'fast-check';
import { CholeskyDecomposition, EigenvalueDecomposition, inverse, Matrix } from 'ml-matrix';
import { afterEach, describe, expect, test } from 'vitest';
import {
  bddc,
  decompose,
  fastestStep,
  interfaceSystem,
  iterate,
  multigrid,
  proportionalScaling,
  substructure,
  traceAveraging,
} from '../src/index.js';
import { dense, distance } from './support.js';

const unitBox = (cells, cell?) => box({ min: cells.map(() => 0), max: cells.map(() => 1), cells, cell });

function diffusion(mesh, { degree = 1, kappa = (_at) => 1, reaction = 0 } = {}) {
  return linearProblem(lagrange(mesh, { degree }), {
    bilinear: (u, v, at) => kappa(at) * dot(u.grad, v.grad) + reaction * u.value * v.value,
    linear: (v, { x }) => (1 + x[0] * x[1]) * v.value,
    varies: 'by-cell',
    dirichlet: { xmin: 0 },
  });
}

function elasticity(mesh, { degree = 1, kappa = (_at) => 1 } = {}) {
  return linearProblem(lagrange(mesh, { degree }), {
    rank: 'vector',
    bilinear: (u, v, at) => kappa(at) * (2 * dot(u.symGrad, v.symGrad) + 1.5 * u.div * v.div),
    linear: (v) => v.value[0] - v.value[1],
    varies: 'by-cell',
    dirichlet: { xmin: Array(mesh.dimension).fill(0) },
  });
}

const open = [];
afterEach(() => open.splice(0).forEach((system) => system.dispose()));

function cut(problem, options) {
  open.push(decompose(problem, { overlap: 0, ...options }));
  return substructure(open.at(-1));
}

/** Those of B A, ascending. */
function eigenvalues(B) {
  const L = new CholeskyDecomposition(new Matrix(toDense(B.matrix.inner))).lowerTriangularMatrix;
  const symmetric = L.transpose().mmul(dense(B)).mmul(L);
  expect(distance(symmetric, symmetric.transpose())).toBeLessThan(1e-9);
  return new EigenvalueDecomposition(symmetric, { assumeSymmetric: true }).realEigenvalues.sort((a, b) => a - b);
}

const largest = (B) => lanczos(B.matrix, { preconditioner: B, tolerance: 1e-3 }).values[0];

function expectSolves({ system, problem }, B, options = {}) {
  const { matrix, rhs } = assemble(problem);
  const { solution, report } = iterate(system, B, { tolerance: 1e-10, ...options });
  expect(distance(Matrix.rowVector(solution), Matrix.rowVector(solve(matrix, rhs).solution))).toBeLessThan(1e-7);
  return report;
}

describe('the interface', () => {
  const tally = (structure) =>
    ['vertex', 'edge', 'face'].map((kind) => structure.classes().filter((one) => one.kind === kind).length);

  test('has the vertices, edges and faces of its boxes', () => {
    expect(tally(cut(diffusion(unitBox([9, 9])), { subdomains: 9 }))).toEqual([4, 12, 0]);
    expect(tally(cut(elasticity(unitBox([6, 6, 6])), { subdomains: 8 }))).toEqual([1, 6, 12]);
  });

  test('has a class for each place where two subdomains meet', () => {
    const partition = Array.from({ length: 9 }, (_, cell) => Number(cell % 3 === 1));
    expect(tally(cut(diffusion(unitBox([3, 3], 'quadrilateral')), { partition }))).toEqual([0, 2, 0]);
  });

  test('carries the Schur complement, whose solution extends to the whole one', () => {
    const structure = cut(diffusion(unitBox([4, 4]), { degree: 2 }), { subdomains: 3, partition: 'graph' });
    const { matrix, rhs } = structure.system;
    const schur = interfaceSystem(structure);
    const block = inverse(new Matrix(toDense(matrix.inner))).selection([...schur.unknowns], [...schur.unknowns]);
    expect(distance(dense(schur.operator), inverse(block))).toBeLessThan(1e-10);
    const lambda = block.mmul(Matrix.columnVector(schur.condense())).getColumn(0);
    const whole = Matrix.rowVector(schur.extend(Float64Array.from(lambda), rhs));
    expect(distance(whole, Matrix.rowVector(solve(matrix.inner, rhs).solution))).toBeLessThan(1e-10);
  });

  test('extends a linear function harmonically to itself', () => {
    const problem = diffusion(unitBox([6, 6]));
    const schur = interfaceSystem(cut(problem, { subdomains: [3, 1] }));
    const x = problem.positions().filter((_, k) => k % 3 === 0);
    const extended = schur.extend(Float64Array.from(schur.unknowns, (i) => x[i]));
    // The last subdomain ends at an insulated side.
    extended.forEach((value, i) => expect(value).toBeCloseTo(Math.min(x[i], 2 / 3), 12));
  });
});

describe('BDDC', () => {
  test.each(['multiplicity', 'stiffness', 'deluxe'])('with %s scaling has no eigenvalue below one', (scaling) => {
    const structure = cut(elasticity(unitBox([6, 6])), { subdomains: 5, partition: 'graph' });
    const spectrum = eigenvalues(bddc(structure, { scaling }));
    expect(spectrum[0]).toBeCloseTo(1, 8);
    expect(spectrum.at(-1)).toBeLessThan(5);
  });

  test('with deluxe scaling is exact on any two subdomains that share one edge', () => {
    const problem = diffusion(unitBox([8, 4], 'quadrilateral'), { kappa: ({ x }) => (x[0] < 0.5 ? 1 : 50) });
    const structure = cut(problem, { partition: Array.from({ length: 32 }, (_, cell) => Number(cell >= 12)) });
    expect(eigenvalues(bddc(structure, { scaling: 'deluxe' })).at(-1)).toBeCloseTo(1, 8);
    expect(eigenvalues(bddc(structure)).at(-1)).toBeGreaterThan(1.001);
  });

  test.each([
    ['a rod of degree 3', () => diffusion(unitBox([12]), { degree: 3 }), 4],
    ['one subdomain', () => diffusion(unitBox([4, 4])), 1],
    ['degree 4', () => diffusion(unitBox([6, 6]), { degree: 4 }), 7],
    ['a quadratic solid', () => elasticity(unitBox([3, 3, 3]), { degree: 2 }), 5],
    ['prisms', () => elasticity(unitBox([4, 4, 4], 'prism')), 7],
  ])('solves %s under CG', (_, problem, subdomains) => {
    const structure = cut(problem(), { subdomains });
    const report = expectSolves(structure, bddc(structure));
    expect(report.method).toBe('cg');
    expect(report.iterations).toBeLessThan(25);
  });

  test('lets nothing float, whatever the partition and the constraints asked for', () => {
    const meshes = [
      unitBox([5, 4]),
      unitBox([5, 5], 'quadrilateral'),
      unitBox([3, 3, 3], 'hexahedron'),
      unitBox([2, 2, 2]),
    ];
    const problems = meshes.flatMap((mesh) => [diffusion(mesh), elasticity(mesh)]);
    const labels = fc.array(fc.nat(5), { minLength: 48, maxLength: 48 });
    const kinds = fc.subarray(['vertex', 'edge', 'face']);
    const property = fc.property(fc.nat(problems.length - 1), labels, kinds, (p, drawn, constraints) => {
      const own = drawn.slice(0, cellCount(problems[p].mesh));
      const used = [...new Set(own)];
      const structure = cut(problems[p], { partition: own.map((label) => used.indexOf(label)) });
      expect(expectSolves(structure, bddc(structure, { constraints })).method).toBe('cg');
      open.pop().dispose();
    });
    fc.assert(property, { seed: 2003, numRuns: 60 });
  });

  test('adds faces where vertices alone would leave a solid hinged, and says so', () => {
    const hinged = cut(elasticity(unitBox([6, 6, 6], 'hexahedron')), { subdomains: 8 });
    const B = bddc(hinged, { constraints: ['vertex'] });
    expect(B.choices[0].why).toMatch(/1 vertex, 0 edge, 12 face classes, of which 12 were added/);
    expectSolves(hinged, B);
    const scalar = cut(diffusion(hinged.problem.mesh), { subdomains: 8 });
    expect(bddc(scalar, { constraints: ['vertex'] }).choices[0].value).toBe(1);
  });

  test.each([
    ['diffusion on boxes', diffusion, [24, 24], { subdomains: 16 }],
    ['diffusion on a graph partition', diffusion, [24, 24], { subdomains: 13 }],
    ['a solid on a graph partition', elasticity, [5, 5, 5], { subdomains: 7, partition: 'graph' }],
  ])('does not feel jumps between subdomains: %s', (_, model, cells, options) => {
    const mesh = unitBox(cells);
    const { partOf } = cut(model(mesh), options).system;
    const [mild, harsh] = [30, 300].map((jump) =>
      cut(model(mesh, { kappa: ({ cell }) => jump ** (partOf[cell] % 4) }), { partition: partOf }),
    );
    const growth = (scaling) => largest(bddc(harsh, { scaling })) / largest(bddc(mild, { scaling }));
    expect(growth('stiffness')).toBeLessThan(1.1);
    expect(growth('deluxe')).toBeLessThan(1.1);
    expect(growth('multiplicity')).toBeGreaterThan(5);
  });

  test('takes at most 1.5 times the iterations on 216 elastic subdomains as on 27', () => {
    const [few, many] = [3, 6].map((p) => {
      const structure = cut(elasticity(unitBox([2 * p, 2 * p, 2 * p], 'hexahedron')), { subdomains: p ** 3 });
      return iterate(structure.system, bddc(structure)).report.iterations;
    });
    expect(many).toBeLessThanOrEqual(1.5 * few);
  });

  test('takes multigrid on its coarse level', () => {
    const structure = cut(elasticity(unitBox([24, 24])), { subdomains: 64 });
    const report = expectSolves(structure, bddc(structure, { coarse: (level) => multigrid(level, { coarsest: 30 }) }));
    expect(report.method).toBe('cg');
    expect(report.iterations).toBeLessThan(40);
  });
});

describe('trace averaging', () => {
  test('converges alone with the fastest step, and diverges with a half step', () => {
    const structure = cut(diffusion(unitBox([12, 12]), { reaction: 5 }), { subdomains: 7 });
    const spectrum = eigenvalues(traceAveraging(structure));
    const step = fastestStep(traceAveraging(structure));
    expect(spectrum[0]).toBeCloseTo(1, 8);
    expect(step).toBeCloseTo(2 / (1 + spectrum.at(-1)), 3);
    expectSolves(structure, traceAveraging(structure, { step }), { krylov: 'none' });
    expect(() => iterate(structure.system, traceAveraging(structure, { step: 0.5 }), { krylov: 'none' })).toThrow(
      /diverge/,
    );
  });

  test('takes weights of your own', () => {
    const kappa = ({ x }) => (x[1] < 0.5 ? 1 : 1000);
    const structure = cut(diffusion(unitBox([6, 6], 'quadrilateral'), { kappa }), { subdomains: [1, 2] });
    const scaling = proportionalScaling(({ id, shared }) => new Float64Array(shared.length).fill(1000 ** id));
    expect(eigenvalues(traceAveraging(structure, { scaling })).at(-1)).toBeCloseTo(1, 8);
  });

  test.each([diffusion, elasticity])('refuses a subdomain that floats', (model) => {
    const structure = cut(model(unitBox([12, 12])), { subdomains: [2, 1] });
    expect(() => traceAveraging(structure)).toThrow(/Subdomain 1 floats.*bddc/);
  });
});

test('bad options are refused', () => {
  const problem = diffusion(unitBox([4, 4]), { reaction: 1 });
  const structure = cut(problem, { subdomains: 2 });
  expect(() => cut(problem, { subdomains: 2, overlap: 1 })).toThrow(/overlap: /);
  expect(() => cut(assemble(problem), { subdomains: 2 })).toThrow(/bare matrix/);
  expect(() => bddc(structure, { constraints: ['vertices'] })).toThrow(/constraints: .*vertex/);
  expect(() => bddc(structure, { scaling: 'delux' })).toThrow(/scaling: .*deluxe/);
  expect(() => bddc(structure, { scaling: proportionalScaling(() => new Float64Array(1)) })).toThrow(/positive weight/);
  expect(() => traceAveraging(structure, { step: 0 })).toThrow(/step: /);
});
