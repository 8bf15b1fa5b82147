import { dot } from '@schwarzkit/core';
import { assemble, lagrange, linearProblem } from '@schwarzkit/discretization';
import { multiply } from '@schwarzkit/linalg';
import { box } from '@schwarzkit/mesh';
import { distribute } from '@schwarzkit/schwarz';

const mesh = box({ min: [0, 0], max: [1, 30], cells: [3, 90], cell: 'triangle' });
const transport = (u, v, { x }) => dot(u.grad, v.grad) + x[1] * u.grad[0] * v.value;

const statements = [
  { bilinear: transport, linear: (v) => v.value, dirichlet: { ymin: 2 } },
  { bilinear: { re: transport, im: (u, v) => u.value * v.value }, dirichlet: { xmin: { re: 1, im: 2 } } },
  { rank: 'vector', bilinear: (u, v) => dot(u.symGrad, v.symGrad), dirichlet: { xmin: [1, null], ymin: [1, 2] } },
];

const gap = (a, b) => a.reduce((most, x, k) => Math.max(most, Math.abs(x - b[k])), 0);

/** For each problem, this rank's unknowns, and how far its rows and loads are from those of the undivided system. */
export default function bands(communicator) {
  return statements.map((statement) => {
    const problem = linearProblem(lagrange(mesh, { degree: 2 }), statement);
    const { matrix, rhs } = assemble(problem);
    const system = distribute(problem, { communicator });
    const x = rhs.map((_, k) => Math.sin(k));
    const result = {
      size: problem.size,
      unknowns: [...system.discretized.unknowns],
      rows: gap(multiply(system.matrix.rows(), x), system.share(multiply(matrix, x))),
      load: gap(system.rhs, system.share(rhs)),
    };
    system.dispose();
    return result;
  });
}
