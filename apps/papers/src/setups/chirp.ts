import type { DiscreteModel, Instant, Point } from '@schwarzkit/core';
import { buildModel, discretizeModel, lagrange } from '@schwarzkit/discretization';
import { fromTriplets } from '@schwarzkit/linalg';
import { box } from '@schwarzkit/mesh';
import { diffusion } from '@schwarzkit/physics';
import { Distribution, type CoarseSpace } from '@schwarzkit/schwarz';

const exact = (x: number, t: number): number => Math.sin(6 * Math.PI * x * t);

/** u_t − (eˣ u_x)_x = f on (0, 1), with u = sin(6π x t). The coefficient and the load are taken at each cell's middle. */
export function chirp(cells: number): DiscreteModel {
  const mesh = box({ min: [0], max: [1], cells: [cells] });
  function source(_: Float64Array, { cell, t }: Point): number {
    const [x, k] = [(cell + 0.5) / cells, 6 * Math.PI * t];
    return (6 * Math.PI * x - k * Math.exp(x)) * Math.cos(k * x) + k * k * Math.exp(x) * Math.sin(k * x);
  }
  const options = { diffusivity: (_: Float64Array, { cell }: Point) => Math.exp((cell + 0.5) / cells), source };
  const boundaries = { '*': { dirichlet: ([x]: Float64Array, { t }: Point) => exact(x, t) } };
  const model = discretizeModel(lagrange(mesh), buildModel(diffusion, mesh, { options, boundaries }), {
    steady: false,
  });
  // The load is that of the stage's own time, and not the mean over the step's ends.
  return { ...model, residual: (at, out) => model.residual({ ...at, blend: undefined }, out) };
}

/** The largest error over nodes and levels. */
export function chirpError(levels: readonly Instant[]): number {
  const errorOf = ({ time, state }: Instant): number =>
    state.reduce((most, u, i) => Math.max(most, Math.abs(u - exact(i / (state.length - 1), time))), 0);
  return Math.max(...levels.map(errorOf));
}

/** The linear elements of `n` equal cells on (0, 1) that vanish at the ends. It is for one rank. */
export function hats(n: number): CoarseSpace {
  return {
    basis({ matrix, problem }) {
      const x = problem?.positions() ?? [];
      const entries = Array.from({ length: matrix.size }, (_, i) => i).flatMap((i) =>
        Array.from({ length: n - 1 }, (_, j): [number, number, number] => [i, j, 1 - Math.abs(n * x[3 * i] - j - 1)]),
      );
      return {
        rows: fromTriplets(
          entries.filter(([, , height]) => height > 1e-12),
          { rows: matrix.size, columns: n - 1 },
        ),
        distribution: Distribution.of(matrix.context.communicator, n - 1),
        nearNullSpace: [new Float64Array(n - 1).fill(1)],
      };
    },
  };
}
