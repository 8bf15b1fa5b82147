import type { DiscreteModel, Instant, Point } from '@schwarzkit/core';
import { alongCharacteristics, assemble, buildModel, lagrange, linearProblem } from '@schwarzkit/discretization';
import { solve } from '@schwarzkit/linalg';
import { box } from '@schwarzkit/mesh';
import { tracer } from '@schwarzkit/physics';

const { PI, sin, cos, exp } = Math;

/** u_t + (v u − ε u_x)_x = f on (0, 2), with u = 0 at both ends. Without an exact solution it starts from zero. */
export interface Experiment {
  readonly v: (x: number) => number;
  readonly f: (x: number, t: number, epsilon: number) => number;
  readonly u?: (x: number, t: number) => number;
}

export const EXPERIMENTS: Readonly<Record<'I' | 'II' | 'III' | 'IV', Experiment>> = {
  I: {
    v: () => 0.1,
    u: (x, t) => exp(-t) * sin(PI * x) ** 2,
    f: (x, t, epsilon) =>
      exp(-t) * (0.1 * PI * sin(2 * PI * x) - sin(PI * x) ** 2 - 2 * epsilon * PI ** 2 * cos(2 * PI * x)),
  },
  II: {
    v: (x) => x / 10,
    u: (x, t) => exp(-t) * sin(PI * x),
    f: (x, t, epsilon) => exp(-t) * ((epsilon * PI ** 2 - 0.9) * sin(PI * x) + 0.1 * PI * x * cos(PI * x)),
  },
  III: { v: () => 0.1, f: (x, t) => 100 * exp(t - (x * x) / 2) * cos(5 * PI * x * t) * sin(9 * PI * x) },
  IV: { v: (x) => exp(-x) / 10, f: (x, t) => 100 * exp(x - (x * x) / 2 + t) * cos(3 * PI * x * t) * sin(5 * PI * x) },
};

/** An experiment on linear elements of size 1 / n, with feet one Euler step upstream, and its projected first state. */
export function carriedWave(
  { v, f, u }: Experiment,
  n: number,
  epsilon: number,
): { model: DiscreteModel; initial: Float64Array } {
  const mesh = box({ min: [0], max: [2], cells: [2 * n] });
  const space = lagrange(mesh, { quadrature: 5 });
  const options = {
    velocity: [(x: Float64Array) => v(x[0])],
    diffusivity: epsilon,
    source: (x: Float64Array, { t }: Point) => f(x[0], t, epsilon),
  };
  const weak = buildModel(tracer, mesh, { options, boundaries: { '*': { dirichlet: 0 } } });
  const projection = linearProblem(space, {
    bilinear: (trial, test) => trial.value * test.value,
    linear: (test, { x }) => (u?.(x[0], 0) ?? 0) * test.value,
    dirichlet: { '*': 0 },
  });
  const { matrix, rhs } = assemble(projection);
  const initial = projection.solution(solve(matrix, rhs).solution).coefficients;
  return { model: alongCharacteristics(space, weak, { tracing: 'euler' }), initial };
}

/** The largest L2 distance of some levels from a function. */
export function largestDistance(
  model: DiscreteModel,
  levels: readonly Instant[],
  u: Experiment['u'] = () => 0,
): number {
  const exact = [{ value: ({ x, t }: Point) => u(x[0], t), varies: 'by-point', dependencies: ['t'] }] as const;
  return Math.max(...levels.map((level) => model.solutions(level)[0].errors(exact).l2Error));
}
