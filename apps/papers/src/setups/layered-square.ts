import { dot, type DiscreteProblem, type LocalSolver } from '@schwarzkit/core';
import { lagrange, linearProblem } from '@schwarzkit/discretization';
import { fromTriplets, incompleteCholesky, type TripletList } from '@schwarzkit/linalg';
import { box } from '@schwarzkit/mesh';

/** −div(κ grad u) = 1 on the unit square, zero on its boundary, with κ = 1, ρ, 1, ρ, … on vertical strips. */
export function layeredSquare(cells: [number, number], strips: number, rho: number): DiscreteProblem {
  return linearProblem(lagrange(box({ min: [0, 0], max: [1, 1], cells })), {
    bilinear: (u, v, { x }) => (Math.floor(strips * x[0]) % 2 ? rho : 1) * dot(u.grad, v.grad),
    linear: (v) => v.value,
    varies: 'by-cell',
    dirichlet: { '*': 0 },
  });
}

/** Gustafsson's MIC(2): two levels of fill on the five-point stencil, without the zeros that right triangles store. */
export const modifiedCholesky2: LocalSolver = {
  name: 'mic2',
  prepare({ rows, start, index, values }, context) {
    const entries: TripletList[number][] = [];
    for (let i = 0; i < rows; i++) {
      for (let k = start[i]; k < start[i + 1]; k++)
        if (Math.abs(values[k]) > 1e-9) entries.push([i, index[k], values[k]]);
    }
    return incompleteCholesky({ level: 2, modified: true }).prepare(fromTriplets(entries), context);
  },
};
