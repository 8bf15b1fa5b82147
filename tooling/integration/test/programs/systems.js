import { dot } from '@schwarzkit/core';
import { assemble, lagrange, linearProblem } from '@schwarzkit/discretization';
import { box, mapNodes } from '@schwarzkit/mesh';

const walls = { xmin: 0, xmax: 0, ymin: 0, ymax: 0 };
const square = (cells, cell) => box({ min: [0, 0], max: [1, 1], cells: [cells, cells], cell });
const warped = (mesh) => mapNodes(mesh, ([x, y, z]) => [x + 0.1 * y * y, y + 0.05 * Math.sin(3 * x), z]);
const stiffness = (u, v) => dot(u.grad, v.grad);

export function poisson(cells) {
  const space = lagrange(square(cells), { degree: 1 });
  return linearProblem(space, { bilinear: stiffness, linear: (v) => v.value, dirichlet: walls });
}

/** Small problems of every kind that the engine must take, by name so that each rank can build its own. */
export const problems = {
  plain: () => poisson(16),
  jump: () =>
    linearProblem(lagrange(warped(square(14)), { degree: 2 }), {
      bilinear: (u, v, { x }) => (x[0] + x[1] < 0.9 ? 1000 : 1) * stiffness(u, v),
      linear: (v, { x }) => x[0] * v.value,
      dirichlet: { xmin: (x) => x[1] },
    }),
  flow: () =>
    linearProblem(lagrange(square(24, 'quadrilateral'), { degree: 1 }), {
      bilinear: (u, v, { x }) => 0.03 * stiffness(u, v) + (u.grad[0] - x[0] * u.grad[1]) * v.value,
      linear: (v) => v.value,
      dirichlet: { xmin: 0, ymax: 1 },
    }),
  waves: () =>
    linearProblem(lagrange(square(12), { degree: 2 }), {
      bilinear: { re: (u, v) => stiffness(u, v) - 60 * u.value * v.value, im: (u, v) => -8 * u.value * v.value },
      linear: (v) => v.value,
      dirichlet: { xmin: 0 },
    }),
  solid: () =>
    linearProblem(lagrange(box({ min: [0, 0, 0], max: [2, 1, 1], cells: [8, 4, 4] }), { degree: 1 }), {
      rank: 'vector',
      bilinear: (u, v) => 2 * dot(u.symGrad, v.symGrad) + u.div * v.div,
      linear: (v) => -v.value[2],
      dirichlet: { xmin: [0, 0, 0] },
    }),
  rod: () =>
    linearProblem(lagrange(box({ min: [0], max: [1], cells: [40], grading: [5] }), { degree: 3 }), {
      bilinear: (u, v) => stiffness(u, v) + u.value * v.value,
      linear: (v) => v.value,
      dirichlet: { xmax: 2 },
    }),
};

/** A problem as `solveSystem` takes it: on its mesh, or as a bare matrix. */
export function systemOf(name, bare) {
  const problem = problems[name]();
  return bare ? assemble(problem) : { problem };
}
