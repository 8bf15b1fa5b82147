import { dot } from '@schwarzkit/core';
import { box, cellCentres, checkMesh, createMesh, describeMesh, locator, measure, withGroup } from '@schwarzkit/mesh';
import { describe, expect, test } from 'vitest';
import { lagrange, linearProblem } from '../src/index.js';
import { layouts, scrambled, square, typeNames } from './support/meshes.js';
import { exactly, laplace, solved } from './support/solve.js';

const near = (values: number[], digits = 10) => values.map((value) => expect.closeTo(value, digits));
const sum = (flows: object) => Object.values(flows).reduce((a, b) => a + b, 0);

describe('u = x² + 2 y on the unit square', () => {
  const u = (x: Float64Array) => x[0] ** 2 + 2 * x[1];
  const solution = solved(
    linearProblem(lagrange(square(3), { degree: 2 }), {
      bilinear: laplace,
      linear: (v) => -2 * v.value,
      dirichlet: { xmin: u, xmax: u, ymin: u, ymax: u },
      derived: [{ name: 'slope', components: 2, evaluate: (u, _, out) => out.set(u.grad.subarray(0, 2)) }],
    }),
  );

  test('values, gradients and statistics', () => {
    expect(solution.field.at([0.3, 0.45])).toBeCloseTo(0.99, 12);
    expect(solution.field.gradientAt([0.3, 0.45])).toEqual(near([0.6, 2]));
    expect(solution.field.at([1.1, 0])).toBeUndefined();
    expect(() => solution.field.at([0.5])).toThrow(/2 finite coordinates/);
    expect(Object.values(solution.field.statistics())).toEqual(near([0, 3, 4 / 3, Math.sqrt(11 / 5)]));
  });

  test('a derived field', () => {
    const [slope] = solution.derived;
    expect(slope.at([0.3, 0.45])).toEqual(near([0.6, 2]));
    const { min, max, integral, l2Norm } = slope.statistics();
    expect([min, max, l2Norm]).toEqual(near([2, Math.sqrt(8), Math.sqrt(16 / 3)]));
    expect(integral).toEqual(near([1, 2]));
  });

  test('flows are exact, though each corner is in two boundaries', () => {
    expect(Object.values(solution.flows())).toEqual(near([0, 2, -2, 2]));
  });

  test('errors against another function are the norms of the difference', () => {
    const { l2Error, h1Error } = solution.errors([exactly((x) => u(x) + Math.sin(Math.PI * x[0]))]);
    expect([l2Error, h1Error]).toEqual(near([Math.sqrt(1 / 2), Math.sqrt((1 + Math.PI ** 2) / 2)], 8));
  });
});

describe('flows', () => {
  test.each(layouts)('balance the sources, with advection and overlapping groups: %s', (layout) => {
    let mesh = withGroup(scrambled(layout, 3, { map: (x) => x }), 'a', { facets: (x) => x[0] < 0.01 });
    mesh = withGroup(mesh, 'b', { facets: (x) => x[0] < 0.2 });
    mesh = withGroup(mesh, 'c', { facets: (x) => x[0] < 0.6 });
    const problem = linearProblem(lagrange(mesh, { degree: 2 }), {
      bilinear: (u, v) => dot(u.grad, v.grad) + dot([2, 1, -1], u.grad) * v.value,
      linear: (v) => 3 * v.value,
      dirichlet: { a: 1, b: (x) => x[1] },
      boundaries: { c: { bilinear: (u, v) => u.value * v.value, linear: (v) => 4 * v.value } },
      pointSources: [{ at: [0.1, 0.4, 0.7].slice(0, mesh.dimension), rate: 5 }],
    });
    const flows = solved(problem).flows();
    expect(Object.keys(flows)).toEqual(['a', 'b', 'c', '*']);
    expect(sum(flows)).toBeCloseTo(-8, 9);
  });

  test('of a vector field are forces, by component', () => {
    const problem = linearProblem(lagrange(square(3)), {
      rank: 'vector',
      bilinear: (u, v) => 2 * dot(u.symGrad, v.symGrad) + u.div * v.div,
      dirichlet: { xmin: [0, null], ymin: [null, 0] },
      boundaries: { xmax: { linear: (v) => 3 * v.value[0] }, ymax: { linear: (v) => -v.value[1] } },
    });
    expect(solved(problem).flows()).toEqual({
      xmin: near([-3, 0]),
      ymin: near([0, 1]),
      xmax: near([3, 0]),
      ymax: near([0, -1]),
    });
  });

  test('of a complex field have both parts', () => {
    const problem = linearProblem(lagrange(square(3)), {
      bilinear: { re: laplace, im: laplace },
      dirichlet: { xmin: 0, xmax: { re: 1, im: 2 }, ymin: { re: (x) => x[0], im: (x) => 2 * x[0] } },
    });
    const solution = solved(problem);
    expect(solution.flows()).toEqual({ xmin: near([1, -3]), xmax: near([-1, 3]), ymin: near([0, 0]) });
    expect(solution.field.at([0.5, 0.2])).toEqual(near([0.5, 1]));
    expect(solution.field.statistics().max).toBeCloseTo(Math.sqrt(5), 12);
    expect(solution.picture().data.map(({ name }) => name)).toEqual(['u_re', 'u_im', 'u_abs']);
  });
});

describe('pictures', () => {
  const u = (x: ArrayLike<number>) => 1 + dot([1, 2, 3], x);
  const slope = {
    name: 'slope',
    components: 1,
    evaluate: (u: { grad: Float64Array }, _: unknown, out: Float64Array) => out.fill(u.grad[0]),
  };

  describe.each(layouts)('%s', (layout) => {
    test.each([1, 2, 3, 4])('degree %i fills the mesh with valid cells and right values', (degree) => {
      const mesh = scrambled(layout, 2, { map: ([x, y, z]) => [2 * x + y, y + z, z] });
      const space = lagrange(mesh, { degree });
      const problem = linearProblem(space, { bilinear: laplace, dirichlet: { '*': u }, derived: [slope] });
      const picture = solved(problem).picture();
      checkMesh(createMesh(picture.mesh));
      expect(measure(picture.mesh)).toBeCloseTo(2, 11);
      expect([...picture.data[0].values]).toEqual(
        near(Array.from({ length: space.size }, (_, i) => u(picture.mesh.coordinates.subarray(3 * i, 3 * i + 3)))),
      );
      expect(picture.data[1].values.every((value) => Math.abs(value - 1) < 1e-9)).toBe(true);
      const last = picture.parents.length - 1;
      expect(locator(mesh)(cellCentres(picture.mesh).subarray(3 * last))?.cell).toBe(picture.parents[last]);
    });
  });

  test('pieces turn the way their parents do', () => {
    const mesh = box({ min: [0, 0, 0], max: [1, 1, 1], cells: [1, 1, 1] });
    const { coordinates: x, elements } = solved(
      linearProblem(lagrange(mesh, { degree: 4 }), { bilinear: laplace, dirichlet: { '*': 0 } }),
    ).picture().mesh;
    const { index } = elements[3].nodes;
    for (let k = 0; k < index.length; k += 4) {
      const [a, b, c] = [1, 2, 3].map((i) =>
        [0, 1, 2].map((axis) => x[3 * index[k + i] + axis] - x[3 * index[k] + axis]),
      );
      expect(dot(c, [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]])).toBeGreaterThan(
        0,
      );
    }
  });

  test('keep curved geometry under degree 1, and unroll a periodic mesh', () => {
    const draw = (mesh: ReturnType<typeof box>) =>
      solved(linearProblem(lagrange(mesh), { bilinear: laplace, dirichlet: { '*': 2 } })).picture();
    const curved = scrambled('triangle+quadrilateral', 2, { geometry: 'serendipity' });
    expect(typeNames(draw(curved).mesh).sort()).toEqual(['quad9', 'tri6']);
    expect(measure(draw(curved).mesh)).toBeCloseTo(measure(curved), 12);
    const { mesh, data } = draw(box({ min: [0, 0], max: [1, 1], cells: [2, 2], periodic: [true, false] }));
    expect(describeMesh(mesh).measure).toBeCloseTo(1, 12);
    expect([...data[0].values]).toEqual(near(Array(9).fill(2)));
  });
});
