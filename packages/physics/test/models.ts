import type { DiscreteModel, Evaluation, Mesh, PhysicsPlugin, Point } from '@schwarzkit/core';
import { buildModel, discretizeModel, lagrange, type ModelSettings } from '@schwarzkit/discretization';
import { multiply, solve } from '@schwarzkit/linalg';

export type Datum = (x: Float64Array, at: Point) => number;

export const datum = (f: Datum) => ({
  value: (at: Point) => f(at.x, at),
  varies: 'by-point' as const,
  dependencies: [],
});

export const modelOf = (
  plugin: PhysicsPlugin,
  mesh: Mesh,
  options: object,
  boundaries: Record<string, unknown>,
  { degree = 2, steady = true, ...settings }: { degree?: number; steady?: boolean } & ModelSettings = {},
) =>
  discretizeModel(lagrange(mesh, { degree }), buildModel(plugin, mesh, { options, boundaries, ...settings }), {
    steady,
  });

export const zeroOf = ({ size, complex }: DiscreteModel) => new Float64Array(size * (complex ? 2 : 1));

export function residualOf(model: DiscreteModel, at: Evaluation) {
  const out = zeroOf(model);
  model.residual(at, out);
  return out;
}

/** The place in a state of each number of the unknowns. */
export const places = ({ free, complex }: DiscreteModel) =>
  [...free].flatMap((k) => (complex ? [2 * k, 2 * k + 1] : [k]));

export const norm = (values: ArrayLike<number>) => Math.sqrt(Array.from(values).reduce((sum, x) => sum + x * x, 0));

/** Plain Newton or Picard on M u̇ + F = 0, with u̇ = shift (u − old). Returns the sizes of the residuals too. */
export function iterate(
  model: DiscreteModel,
  { time = 0, old = zeroOf(model), shift = 0, method = 'newton' as 'newton' | 'picard', tolerance = 1e-11 } = {},
) {
  const state = old.slice();
  const free = places(model);
  const history: number[] = [];
  model.hold(time, state);
  for (;;) {
    const at = { time, state, rate: shift ? state.map((u, k) => shift * (u - old[k])) : undefined };
    const all = residualOf(model, at);
    const residual = free.map((k) => all[k]);
    history.push(norm(residual));
    if (norm(residual) <= tolerance * history[0]) return { at, history, solutions: model.solutions(at) };
    if (history.length > 60) throw new Error(`No convergence: ${history.join(' ')}`);
    const { solution } = solve(model.linearize(at, shift, method).assemble().matrix, residual);
    free.forEach((k, i) => (state[k] -= solution[i]));
  }
}

/** A fixed vector of this length with no pattern. */
export const scattered = (length: number, seed: number) =>
  Float64Array.from({ length }, (_, k) => Math.sin(seed * (k + 1) ** 1.3));

/** How far `linearize` is from a central difference of `residual` along one direction, relative to its size. */
export function derivativeDefect(model: DiscreteModel, at: Evaluation, shift: number, method?: 'picard') {
  const free = places(model);
  const direction = scattered(free.length, 3);
  const [ahead, behind] = [1e-6, -1e-6].map((step) => {
    const [state, rate] = [at.state.slice(), at.rate?.slice()];
    free.forEach((k, i) => {
      state[k] += step * direction[i];
      if (rate) rate[k] += shift * step * direction[i];
    });
    return residualOf(model, { ...at, state, rate });
  });
  const product = multiply(model.linearize(at, shift, method).assemble().matrix, direction);
  return norm(free.map((k, i) => (ahead[k] - behind[k]) / 2e-6 - product[i])) / norm(product);
}

export const sum = (flows: Record<string, number | number[]>, c = 0) =>
  Object.values(flows).reduce((total: number, flow) => total + [flow].flat()[c], 0);
