// (η − Δ) u = f on the doubly periodic [0, 2] × [0, 4], a spectral element to a subdomain (St-Cyr, Gander and Thomas, 4.2).
import { dot, type Operator, type ParameterStrategy, type Transmission } from '@schwarzkit/core';
import { linearProblem, spectralElements } from '@schwarzkit/discretization';
import { asymptotic } from '@schwarzkit/iteration';
import { gmres } from '@schwarzkit/linalg';
import { box, gaussLobatto } from '@schwarzkit/mesh';
import { augmentedSchwarz, decompose, type AugmentedSystem } from '@schwarzkit/schwarz';
import { uniformVector } from '../tools/uniform-vector.js';

export interface Elements {
  readonly degree: number;
  /** 8 m², for square elements. */
  readonly count?: number;
  readonly eta?: number;
  /** Default: the classical method. */
  readonly transmission?: Transmission;
}

const exact = (x: ArrayLike<number>): number =>
  Math.sin(Math.PI * (x[0] + 1 / 4)) * Math.sin(Math.PI * (x[1] / 2 + 1 / 4));

/** Runs GMRES on (4.13) from a random start, until its residual has fallen by `reduction`. */
function solveAugmented({ matrix, rhs, correction }: AugmentedSystem, reduction: number): [Float64Array, number] {
  const { size, context } = matrix;
  const [x, r, first] = [0, 1, 2].map(() => context.vector(size));
  const start = uniformVector(size);
  x.set(start);
  matrix.residual(rhs, x, r);
  correction.apply(r, first);
  const preconditioned: Operator = {
    size,
    apply(input, output) {
      x.set(input);
      matrix.apply(x, r);
      correction.apply(r, output);
    },
  };
  const { solution, report } = gmres(preconditioned, first, { tolerance: reduction, restart: 300 });
  x.set(solution.map((change, i) => start[i] + change));
  return [x, report.iterations];
}

/** The count of OAS, and its largest nodal error. The closed forms take the smallest gap between nodes for h. */
export function solveElements(
  { degree, count = 8, eta = 1, transmission }: Elements,
  reduction = 1e-8,
): { iterations: number; error: number } {
  const cells = [2, 4].map((length) => length * Math.sqrt(count / 8));
  const mesh = box({ min: [0, 0], max: [2, 4], cells, cell: 'quadrilateral', periodic: [true, true] });
  const problem = linearProblem(spectralElements(mesh, { degree }), {
    bilinear: (u, v) => dot(u.grad, v.grad) + eta * u.value * v.value,
    linear: (v, { x }) => (eta + (5 * Math.PI ** 2) / 4) * exact(x) * v.value,
  });
  const smallestGap = gaussLobatto(degree + 1).points[1];
  const strategy: ParameterStrategy = (condition, side) =>
    asymptotic(condition, {
      ...side,
      wavenumbers: { min: side.wavenumbers.min, max: side.wavenumbers.min / smallestGap },
    });

  const parts = decompose(problem, { subdomains: cells, overlap: 0 });
  try {
    const augmented = augmentedSchwarz(parts, { transmission, strategy });
    const [copies, iterations] = solveAugmented(augmented, reduction);
    const u = parts.matrix.context.vector(problem.size);
    augmented.merging.apply(copies, u);
    const at = problem.positions();
    const error = u.reduce((most, value, i) => Math.max(most, Math.abs(value - exact(at.subarray(3 * i)))), 0);
    return { iterations, error };
  } finally {
    parts.dispose();
  }
}
