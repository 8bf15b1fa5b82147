import { dot, type LocalSystem, type Shape } from '@schwarzkit/core';
import { asymmetry, multiply, toDense } from '@schwarzkit/linalg';
import { box, cellCount, createMesh, gaussLobatto, selectFacets, withGroup } from '@schwarzkit/mesh';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  assemble,
  finiteElementSpace,
  lagrange,
  lagrangeElement,
  linearProblem,
  type FiniteElement,
  type ScalarStatement,
} from '../src/index.js';
import { layouts, random, scrambled, square } from './support/meshes.js';
import { exactly, laplace, solved } from './support/solve.js';

const code = (code: string) => expect.objectContaining({ code });
const total = (values: Float64Array) => values.reduce((a, b) => a + b, 0);

/** Adds a local system, times `sign`, to sums by position. */
function accumulate(sums: Map<string, number>, { unknowns, matrix, rhs }: LocalSystem, sign: number) {
  const parts = matrix.complex ? 2 : 1;
  const add = (key: string, value: number) => sums.set(key, (sums.get(key) ?? 0) + sign * value);
  unknowns.forEach((row, i) => {
    for (let part = 0; part < parts; part++) {
      add(`${row} ${part}`, rhs[parts * i + part]);
      for (let k = matrix.start[i]; k < matrix.start[i + 1]; k++) {
        add(`${row} ${unknowns[matrix.index[k]]} ${part}`, matrix.values[parts * k + part]);
      }
    }
  });
}

describe('subsets', () => {
  const mesh = withGroup(scrambled('triangle+quadrilateral', 4), 'left', { facets: (x) => x[0] < 0.2 });
  const space = lagrange(mesh, { degree: 2 });
  const node = mesh.elements[2].nodes.index[0];
  const problems = {
    complex: linearProblem(space, {
      bilinear: { re: (u, v, { x }) => dot(u.grad, v.grad) + x[1] * u.grad[0] * v.value, im: laplace },
      linear: (v, { x }) => x[0] * v.value + v.grad[1],
      dirichlet: { left: { re: (x) => x[1], im: 2 } },
      boundaries: { '*': { bilinear: (u, v) => u.value * v.value, linear: (v) => v.value } },
      pointSources: [{ at: [...mesh.coordinates.subarray(3 * node, 3 * node + 2)], rate: { re: 1, im: 3 } }],
    }),
    vector: linearProblem(space, {
      rank: 'vector',
      bilinear: (u, v) => dot(u.symGrad, v.symGrad),
      dirichlet: { left: [1, null] },
      boundaries: { '*': { linear: (v, { normal }) => dot(normal, v.value) } },
    }),
  };

  test.each(['complex', 'vector'] as const)('of a %s problem add up to the whole', (name) => {
    const problem = problems[name];
    const count = cellCount(mesh);
    fc.assert(
      fc.property(fc.array(fc.nat(3), { minLength: count, maxLength: count }), (partOf) => {
        const sums = new Map<string, number>();
        accumulate(sums, problem.assemble(), -1);
        for (let part = 0; part < 5; part++) {
          const cells = Int32Array.from(partOf.keys()).filter((cell) => partOf[cell] === part);
          const local = problem.assemble(cells);
          const { start, index } = problem.cellUnknowns;
          const touched = new Set([...cells].flatMap((cell) => [...index.subarray(start[cell], start[cell + 1])]));
          expect(local.unknowns).toEqual(Int32Array.from(touched).sort());
          accumulate(sums, local, 1);
        }
        expect(Math.max(...[...sums.values()].map(Math.abs))).toBeLessThan(1e-13);
      }),
      { seed: 1, numRuns: 8 },
    );
  });

  test.each([[[2, 1]], [[1, 1]], [[-1]], [[10_000]]])('%j is refused', (cells) => {
    expect(() => problems.vector.assemble(Int32Array.from(cells))).toThrow(code('list-invalid'));
  });
});

test('linear triangles on a grid give the five-point stencil', () => {
  const problem = linearProblem(lagrange(square(4)), {
    bilinear: laplace,
    linear: (v) => v.value,
    dirichlet: { '*': 0 },
  });
  const { matrix, rhs } = assemble(problem);
  [0, -1, 0, -1, 4, -1, 0, -1, 0].forEach((entry, j) => expect(toDense(matrix)[4][j]).toBeCloseTo(entry, 14));
  expect(rhs[4]).toBeCloseTo(1 / 16, 15);
  expect([...problem.positions().subarray(12, 15)]).toEqual([0.5, 0.5, 0]);
});

test.each(layouts)('a symmetric form gives an exactly symmetric matrix: %s', (layout) => {
  const problem = linearProblem(lagrange(scrambled(layout, 2), { degree: 3 }), {
    bilinear: (u, v, { x }) => Math.exp(x[0]) * dot(u.grad, v.grad),
    boundaries: { '*': { bilinear: (u, v) => u.value * v.value + dot(u.tangentialGrad, v.tangentialGrad) } },
  });
  expect(problem.traits).toEqual({ symmetric: true, definite: true });
  expect(asymmetry(assemble(problem).matrix)).toBe(0);
});

test.each(layouts)('how far a form is said to vary does not change its matrix: %s', (layout) => {
  const shear = ([x, y, z]: number[]) => [2 * x + y + z, y + 0.3 * z, -z];
  const space = lagrange(scrambled(layout, 2, { map: shear }), { degree: 2 });
  const [byCell, byPoint] = (['by-cell', 'by-point'] as const).map((varies) =>
    assemble(
      linearProblem(space, {
        varies,
        bilinear: (u, v, { cell }) => (1 + cell) * dot(u.grad, v.grad) + (u.grad[0] + u.value) * v.value,
        linear: (v, { cell }) => cell * v.value + v.grad[0],
      }),
    ),
  );
  const gap = (a: Float64Array, b: Float64Array) => a.reduce((most, x, k) => Math.max(most, Math.abs(x - b[k])), 0);
  expect(gap(byCell.matrix.values, byPoint.matrix.values)).toBeLessThan(1e-11);
  expect(gap(byCell.rhs, byPoint.rhs)).toBeLessThan(1e-12);
});

test('unknowns of neighbouring cells are close, however the mesh is numbered', () => {
  const { size, cellFunctions } = lagrange(scrambled('triangle', 40));
  const spans = Array.from({ length: 3200 }, (_, cell) => {
    const functions = cellFunctions.index.subarray(3 * cell, 3 * cell + 3);
    return Math.max(...functions) - Math.min(...functions);
  });
  expect(size).toBe(41 ** 2);
  expect(spans.sort((a, b) => a - b)[1600]).toBeLessThan(41);
});

describe('traits read off a form', () => {
  const space = lagrange(square(4));
  const held = { dirichlet: { xmin: 0 } };
  const cases: [string, ScalarStatement, boolean, boolean][] = [
    ['Poisson', { bilinear: laplace, ...held }, true, true],
    ['pure Neumann', { bilinear: laplace }, true, false],
    ['a mass matrix', { bilinear: (u, v) => u.value * v.value }, true, true],
    ['waves', { bilinear: (u, v) => dot(u.grad, v.grad) - u.value * v.value, ...held }, true, false],
    [
      'a negative Robin term',
      { bilinear: laplace, ...held, boundaries: { xmax: { bilinear: (u, v) => -u.value * v.value } } },
      true,
      false,
    ],
    [
      'advection in a corner',
      { bilinear: (u, v, { x }) => dot(u.grad, v.grad) + Number(x[0] + x[1] > 1.7) * u.grad[0] * v.value, ...held },
      false,
      false,
    ],
    ['complex symmetric', { bilinear: { re: laplace, im: laplace }, ...held }, false, false],
    [
      'Hermitian',
      {
        bilinear: {
          re: (u, v) => dot(u.grad, v.grad) + 2 * u.value * v.value,
          im: (u, v) => u.grad[0] * v.value - u.value * v.grad[0],
        },
      },
      true,
      true,
    ],
  ];
  test.each(cases)('%s', (_, statement, symmetric, definite) => {
    const problem = linearProblem(space, statement);
    expect(problem.traits).toEqual({ symmetric, definite });
    expect(asymmetry(assemble(problem).matrix) === 0).toBe(symmetric);
  });

  test('a false claim of symmetry is caught', () => {
    const problem = linearProblem(space, { bilinear: (u, v) => u.grad[0] * v.value, traits: { symmetric: true } });
    expect(() => assemble(problem)).toThrow(code('form-not-symmetric'));
  });
});

test('the frozen model is read off the form, on its own side of a jump', () => {
  const mesh = square(2, 'quadrilateral');
  const problem = linearProblem(lagrange(mesh), {
    bilinear: (u, v, { x }) =>
      (x[0] < 0.5 ? 2 : 20) * u.grad[0] * v.grad[0] +
      3 * u.grad[1] * v.grad[1] +
      (dot([5, -7, 0], u.grad) + 11 * u.value) * v.value,
  });
  const near = (values: object) =>
    Object.fromEntries(Object.entries(values).map(([key, x]) => [key, expect.closeTo(x, 12)]));
  const shared = { tangentialDiffusion: 3, tangentialVelocity: 7, reaction: 11 };
  expect(problem.frozenModel(0, 1)).toMatchObject(near({ ...shared, diffusion: 2, normalVelocity: 5 }));
  expect(problem.frozenModel(1, 3)).toMatchObject(near({ ...shared, diffusion: 20, normalVelocity: -5 }));
  expect(() => problem.frozenModel(0, 4)).toThrow(code('facet-invalid'));
});

describe('trace matrices', () => {
  const mesh = box({ min: [0, 0, 0], max: [1, 2, 3], cells: [2, 2, 2] });
  const space = lagrange(mesh, { degree: 2 });
  const facets = selectFacets(mesh, 'xmax');

  test('integrate the form over the facets, and touch only their unknowns', () => {
    const problem = linearProblem(space, { bilinear: laplace });
    const all = Int32Array.from({ length: problem.size }, (_, i) => i);
    const matrix = problem.assembleTrace(
      facets,
      () => (u, v) => u.value * v.value + 5 * dot(u.tangentialGrad, v.tangentialGrad),
      all,
    );
    const x = problem.positions();
    const u = Float64Array.from(all, (i) => x[3 * i] * x[3 * i + 1]);
    expect(total(multiply(matrix, u).map((value, i) => value * u[i]))).toBeCloseTo(8 + 5 * 6, 11);
    expect(new Set(matrix.index).size).toBe(25);
    expect(asymmetry(matrix)).toBe(0);
  });

  test('follow a list of unknowns, for each component of a complex field', () => {
    const mass = { re: () => 0, im: (u: { value: Float64Array }, v: { value: Float64Array }) => dot(u.value, v.value) };
    const problem = linearProblem(space, { rank: 'vector', bilinear: mass });
    const { unknowns } = problem.assemble(facets.cells);
    const matrix = problem.assembleTrace(
      facets,
      () => ({ re: (u, v) => u.value * v.value, im: (u, v) => -2 * u.value * v.value }),
      unknowns,
    );
    expect(matrix.rows).toBe(unknowns.length);
    expect(total(matrix.values.filter((_, k) => k % 2 === 0))).toBeCloseTo(3 * 6, 12);
    expect(total(matrix.values.filter((_, k) => k % 2 === 1))).toBeCloseTo(-2 * 3 * 6, 12);
  });
});

test.each(layouts)('normals and facet measures satisfy the divergence theorem on curved cells: %s', (layout) => {
  const mesh = scrambled(layout, 2, { geometry: 'curved' });
  const problem = linearProblem(lagrange(mesh, { quadrature: 7 }), {
    bilinear: laplace,
    linear: (v) => -mesh.dimension * v.value,
    boundaries: { '*': { linear: (v, { x, normal }) => dot(x, normal) * v.value } },
  });
  expect(total(assemble(problem).rhs)).toBeCloseTo(0, 12);
});

test('rigid motions span the null space of elasticity', () => {
  const problem = linearProblem(lagrange(scrambled('hexahedron+prism', 2), { degree: 2 }), {
    rank: 'vector',
    bilinear: (u, v) => dot(u.symGrad, v.symGrad) + u.div * v.div,
  });
  const { matrix } = assemble(problem);
  const motions = problem.nearNullSpace();
  expect(motions).toHaveLength(6);
  expect([...problem.components!.subarray(0, 4)]).toEqual([0, 1, 2, 0]);
  for (const motion of motions) {
    expect(Math.hypot(...motion)).toBeGreaterThan(1);
    expect(Math.hypot(...multiply(matrix, motion))).toBeLessThan(1e-12);
  }
});

describe('faulty statements', () => {
  const space = lagrange(square(3));
  const noise = random(3);
  const cases: [string, string, Partial<ScalarStatement>][] = [
    ['a square', 'form-not-linear', { bilinear: (u, v) => u.value ** 2 * v.value }],
    ['a modulus', 'form-not-linear', { bilinear: (u, v) => Math.abs(u.grad[1]) * v.value }],
    ['a source among the bilinear terms', 'form-not-linear', { bilinear: (u, v) => dot(u.grad, v.grad) - v.value }],
    ['a load without v', 'form-not-linear', { linear: () => 1 }],
    ['noise', 'form-not-linear', { linear: (v) => noise() * v.value }],
    [
      'a fault in one cell',
      'form-not-linear',
      { bilinear: (u, v, { cell }) => u.value ** (cell === 7 ? 3 : 1) * v.value },
    ],
    ['NaN', 'form-not-finite', { linear: (v, { x }) => Math.sqrt(x[0] - 0.5) * v.value }],
    ['an unknown boundary', 'unknown-group', { dirichlet: { xmn: 0 } }],
    [
      'one boundary twice',
      'boundary-repeated',
      { dirichlet: { xmin: 0, [space.mesh.groups.find(({ name }) => name === 'xmin')!.tag]: 1 } },
    ],
    [
      'a flux on a held boundary',
      'boundary-conflict',
      { dirichlet: { xmin: 0 }, boundaries: { xmin: { linear: (v) => v.value } } },
    ],
    ['a misspelt key', 'invalid-option', { dirichelt: {} } as object],
    ['a source outside', 'point-source-invalid', { pointSources: [{ at: [2, 0], rate: 1 }] }],
  ];
  test.each(cases)('%s', (_, expected, statement) => {
    expect(() => assemble(linearProblem(space, { bilinear: laplace, ...statement }))).toThrow(code(expected));
  });

  test('a coefficient that underflows is not taken for a nonlinearity', () => {
    const { matrix } = assemble(linearProblem(space, { bilinear: (u, v) => 1.5e-323 * dot(u.grad, v.grad) }));
    expect(total(matrix.values)).toBeCloseTo(0, 300);
  });

  test('a collapsed edge cannot hold unknowns', () => {
    const mesh = createMesh({
      nodes: [
        [0, 0],
        [1, 0],
        [1, 1],
      ],
      cells: [[0, 1, 2, 2]],
    });
    expect(() => lagrange(mesh, { degree: 2 })).toThrow(code('degenerate-cell'));
  });

  test.each([0, 1.5, 5])('degree %s on triangles', (degree) => {
    expect(() => lagrange(square(1), { degree })).toThrow(code('degree-unsupported'));
  });
});

describe('other elements and rules', () => {
  test('Gauss-Lobatto collocation makes the mass matrix diagonal', () => {
    const { points, weights } = gaussLobatto(6);
    const pairs = [...points.keys()].flatMap((i) => [...points.keys()].map((j) => [i, j]));
    const quadrature = (_: Shape) => ({
      points: Float64Array.from(pairs.flatMap(([i, j]) => [points[i], points[j], 0])),
      weights: Float64Array.from(pairs, ([i, j]) => weights[i] * weights[j]),
    });
    const space = lagrange(square(2, 'quadrilateral'), { degree: 5, quadrature });
    const { matrix } = assemble(linearProblem(space, { bilinear: (u, v) => u.value * v.value }));
    expect(matrix.values.filter((value) => value !== 0)).toHaveLength(11 ** 2);
    expect(total(matrix.values)).toBeCloseTo(1, 13);
  });

  test("Wilson's element, with two modes in each cell, has the errors that another program finds", () => {
    const bilinear = lagrangeElement('quadrilateral', 1);
    const wilson: FiniteElement = {
      shape: 'quadrilateral',
      degree: 2,
      size: 6,
      nodes: bilinear.nodes,
      basis(xi, values, gradients) {
        bilinear.basis(xi, values, gradients);
        values.set([4 * xi[0] * (1 - xi[0]), 4 * xi[1] * (1 - xi[1])], 4);
        gradients.set([4 - 8 * xi[0], 0, 0, 0, 4 - 8 * xi[1], 0], 12);
      },
    };
    const u = (x: Float64Array) => Math.sin(Math.PI * x[0]) * Math.sin(Math.PI * x[1]);
    const space = finiteElementSpace(square(8, 'quadrilateral'), { element: () => wilson, degree: 1 });
    const solution = solved(
      linearProblem(space, {
        bilinear: (u, v) => dot(u.grad, v.grad) + u.value * v.value,
        linear: (v, { x }) => (2 * Math.PI ** 2 + 1) * u(x) * v.value,
        dirichlet: { '*': 0 },
      }),
    );
    const { l2Error, h1Error } = solution.errors([exactly(u)]);
    expect(l2Error / 1.8532e-2).toBeCloseTo(1, 2);
    expect(Math.sqrt(h1Error ** 2 - l2Error ** 2) / 0.25057).toBeCloseTo(1, 2);
    expect(solution.picture().data[0].values).toHaveLength(81);
  });
});
