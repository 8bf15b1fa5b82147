import { toDense } from '@schwarzkit/linalg';
import { box, mapNodes, measure } from '@schwarzkit/mesh';
import { expect, test } from 'vitest';
import { assemble, linearProblem, spectralElements } from '../src/index.js';
import { scrambled, square } from './support/meshes.js';
import { exactly, laplace, solved } from './support/solve.js';

test.each(['line', 'quadrilateral', 'hexahedron'] as const)('the mass matrix on %s cells is diagonal', (shape) => {
  const mesh = scrambled(shape, 2);
  const { matrix } = assemble(
    linearProblem(spectralElements(mesh, { degree: 3 }), { bilinear: (u, v) => u.value * v.value }),
  );
  const rows = toDense(matrix);
  expect(rows.every((row, i) => row.every((entry, j) => (i === j ? entry > 0 : entry === 0)))).toBe(true);
  expect(rows.reduce((sum, row, i) => sum + row[i], 0)).toBeCloseTo(measure(mesh), 12);
});

test('degree 1 is the five-point scheme', () => {
  const space = spectralElements(square(4, 'quadrilateral'), { degree: 1 });
  const { matrix } = assemble(linearProblem(space, { bilinear: laplace, dirichlet: { '*': 0 } }));
  const centre = toDense(matrix).map((row) => row.filter((entry) => entry !== 0).sort((a, b) => a - b));
  expect(centre.filter((row) => row.length >= 5)).toEqual([[-1, -1, -1, -1, 4]]);
});

test.each([2, 3])('the error falls exponentially with the degree on skewed cells in %dD', (d) => {
  const ones = Array<number>(d).fill(1);
  const cell = d === 2 ? 'quadrilateral' : 'hexahedron';
  const straight = box({ min: ones.map(() => 0), max: ones, cells: [2, ...ones.slice(1)], cell });
  const mesh = mapNodes(straight, ([x, y, z]) => [x, y * (1 + 0.3 * x), z]);
  const u = (x: Float64Array) => Math.exp(x[0]) * Math.sin(x[1]) * (1 + x[2]);
  const errors = [2, 4, 6].map((degree) => {
    const problem = linearProblem(spectralElements(mesh, { degree }), {
      bilinear: laplace,
      dirichlet: { xmax: u, ymin: u, ymax: u, ...(d === 3 && { zmin: u, zmax: u }) },
      boundaries: { xmin: { linear: (v, { x }) => -u(x) * v.value } },
    });
    return solved(problem).errors([exactly(u)]).l2Error;
  });
  expect(errors[1]).toBeLessThan(errors[0] / 100);
  expect(errors[2]).toBeLessThan(errors[1] / 100);
});

test('refuses simplices', () => {
  expect(() => spectralElements(square(2))).toThrow('has a triangle');
});
