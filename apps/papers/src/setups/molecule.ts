// Holst and Vandewalle publish neither their mesh nor their coefficients. This problem has their counts of cells and
// nodes and the same kind of jump, so its iteration counts stand to each other as theirs do.
import { dot, type DiscreteProblem, type Inverse, type LocalSolver, type Mesh } from '@schwarzkit/core';
import { lagrange, linearProblem } from '@schwarzkit/discretization';
import { gaussSeidel, submatrix } from '@schwarzkit/linalg';
import { createMesh, referenceShape, refine } from '@schwarzkit/mesh';

const polar = (radius: number, sixths: number): number[] =>
  [Math.cos, Math.sin].map((wave) => radius * wave((sixths * Math.PI) / 3));
const NODES = [...[0, 1, 2, 3, 4, 5].map((k) => polar(1, k)), ...[0, 2, 4].map((k) => polar(0.4, k))];
const TRIANGLES = '016 127 237 348 458 506 176 387 568 678'.split(' ').map((word) => Array.from(word, Number));

/** A hexagon of ten triangles, refined. */
export function hexagon(refinements: number): Mesh {
  return refine(createMesh({ nodes: NODES, cells: TRIANGLES }), refinements);
}

/** The linearized Poisson-Boltzmann equation for three charges in a round molecule, by one-point quadrature. */
export function molecule(refinements: number, radius = 0.55): DiscreteProblem {
  const space = lagrange(hexagon(refinements), {
    quadrature: (shape) => {
      const { centre, measure } = referenceShape(shape);
      return { points: centre, weights: Float64Array.of(measure) };
    },
  });
  return linearProblem(space, {
    bilinear: (u, v, { x }) =>
      Math.hypot(x[0], x[1]) < radius ? 2 * dot(u.grad, v.grad) : 80 * dot(u.grad, v.grad) + u.value * v.value,
    pointSources: [1, -1, 1].map((rate, k) => ({ at: NODES[6 + k], rate })),
    dirichlet: { '*': 0 },
  });
}

/** Gauss-Seidel sweeps that take the unknowns by y and then by x, whatever their numbers. */
export function sweepsByRows(sweeps: string): LocalSolver {
  return {
    name: 'gauss-seidel',
    prepare(matrix, { positions, ...context } = {}) {
      if (!positions) throw new Error('Sweeps by rows need the positions of the unknowns.');
      const x = positions().map((value) => Math.round(1e9 * value));
      const order = Int32Array.from({ length: matrix.rows }, (_, i) => i);
      order.sort((i, j) => x[3 * i + 1] - x[3 * j + 1] || x[3 * i] - x[3 * j]);
      const [load, answer] = [new Float64Array(matrix.rows), new Float64Array(matrix.rows)];
      const reordered = (inverse: Inverse): Inverse => ({
        size: inverse.size,
        traits: inverse.traits,
        apply(b, u) {
          for (let k = 0; k < order.length; k++) load[k] = b[order[k]];
          inverse.apply(load, answer);
          for (let k = 0; k < order.length; k++) u[order[k]] = answer[k];
        },
        adjoint: () => reordered(inverse.adjoint()),
      });
      return reordered(gaussSeidel({ sweeps }).prepare(submatrix(matrix, order), context));
    },
  };
}
