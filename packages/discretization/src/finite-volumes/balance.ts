import type { Evaluation, Instant } from '@schwarzkit/core';
import type { Stencil } from './stencil.js';
import type { WeightName, Weights } from './weights.js';

/** The weights that an evaluation takes. Those that it leaves out are undefined. */
export type Taken = Partial<Record<WeightName, Float64Array>>;

/** A cell's equations: a matrix in the rows and columns of its volume and then of its sides, by rows, and a load. */
export interface CellBalance {
  size: number;
  readonly matrix: Float64Array;
  readonly load: Float64Array;
}

/** A hexahedron has the most rows. */
export const cellBalance = (): CellBalance => ({ size: 0, matrix: new Float64Array(49), load: new Float64Array(7) });

/** The weights at an instant. A face has no time derivative, so all of a flux is stiff, its advection too. */
export function take(weights: Weights, at: Evaluation, withMass: boolean): Taken {
  const { part = 'all', blend, state } = at;
  function load(name: 'source' | 'influx'): Float64Array {
    if (!blend || !weights[name].time) return weights[name].at(at);
    const mean = new Float64Array(weights[name].typical.length);
    for (const { time, weight } of blend) weights[name].at({ time, state }).forEach((x, k) => (mean[k] += weight * x));
    return mean;
  }
  const stiff = part === 'all' || part === 'stiff';
  const nonstiff = part === 'all' || part === 'nonstiff';
  return {
    ...(withMass && { mass: weights.mass.at(at) }),
    ...(stiff && { links: weights.links.at(at), transfer: weights.transfer.at(at), influx: load('influx') }),
    ...(nonstiff && { reaction: weights.reaction.at(at), source: load('source') }),
  };
}

/** Overwrites `out` with what each volume and each face misses of its balance. */
export function imbalance(stencil: Stencil, taken: Taken, { state: u, rate }: Evaluation, out: Float64Array): void {
  const { geometry, volumeOf, unknownOf } = stencil;
  const { mass, reaction, source, links, transfer, influx } = taken;
  out.fill(0);
  for (let cell = 0; cell < volumeOf.length; cell++) {
    const K = volumeOf[cell];
    if (mass && rate) out[K] += mass[cell] * rate[K];
    if (reaction && source) out[K] += reaction[cell] * u[K] - source[cell];
    if (!links || !transfer || !influx) continue;
    for (let side = geometry.sideStart[cell]; side < geometry.sideStart[cell + 1]; side++) {
      const face = unknownOf[side];
      const drop = u[K] - u[face];
      out[K] += links[2 * side] * drop;
      out[face] += transfer[side] * u[face] - influx[side] - links[2 * side + 1] * drop;
    }
  }
}

/**
 * A state whose faces agree with its cells, those in `fixed` apart. A time scheme leaves them as they were at its last
 * stage, which may be before the end of the step.
 */
export function withFacesSettled(
  stencil: Stencil,
  weights: Weights,
  at: Instant,
  fixed: Iterable<number>,
): Float64Array {
  const { size, volumeCount, unknownOf } = stencil;
  const taken = take(weights, { ...at, part: 'stiff' }, false);
  const [missing, stiffness] = [new Float64Array(size), new Float64Array(size)];
  imbalance(stencil, taken, at, missing);
  unknownOf.forEach(
    (face, side) => (stiffness[face] += (taken.links?.[2 * side + 1] ?? 0) + (taken.transfer?.[side] ?? 0)),
  );
  for (const face of fixed) stiffness[face] = 0;
  return at.state.map((value, k) => (k >= volumeCount && stiffness[k] > 0 ? value - missing[k] / stiffness[k] : value));
}

/** Starts a cell's equations with the matrix `shift` M + ∂F/∂u for frozen weights, and their load. */
export function balanceCell({ geometry }: Stencil, taken: Taken, shift: number, cell: number, out: CellBalance): void {
  const { mass, reaction, source, links, transfer, influx } = taken;
  const { matrix, load } = out;
  const first = geometry.sideStart[cell];
  const n = (out.size = 1 + geometry.sideStart[cell + 1] - first);
  matrix.fill(0);
  load.fill(0);
  matrix[0] = shift * (mass?.[cell] ?? 0) + (reaction?.[cell] ?? 0);
  load[0] = source?.[cell] ?? 0;
  if (!links || !transfer || !influx) return;
  for (let i = 1, side = first; i < n; i++, side++) {
    matrix[0] += links[2 * side];
    matrix[i] = -links[2 * side];
    matrix[n * i] = -links[2 * side + 1];
    matrix[n * i + i] = links[2 * side + 1] + transfer[side];
    load[i] = influx[side];
  }
}

/**
 * Returns what adds the weights' own derivatives to a cell's matrix, for Newton's method. Each entry depends on the
 * field at one point, so raising the whole field a little differences them all at once.
 */
export function tangent(
  { geometry, volumeOf, unknownOf }: Stencil,
  weights: Weights,
  at: Evaluation,
  taken: Taken,
): (cell: number, out: CellBalance) => void {
  const { state: u, rate } = at;
  const step = Math.sqrt(Number.EPSILON) * (u.reduce((most, x) => Math.max(most, Math.abs(x)), 0) || 1);
  const raised = take(weights, { ...at, state: u.map((x) => x + step) }, taken.mass !== undefined);
  const slope = (name: WeightName, k: number): number => ((raised[name]?.[k] ?? 0) - (taken[name]?.[k] ?? 0)) / step;
  return (cell, { matrix, size: n }) => {
    const K = volumeOf[cell];
    matrix[0] += slope('mass', cell) * (rate?.[K] ?? 0) + slope('reaction', cell) * u[K] - slope('source', cell);
    for (let i = 1, side = geometry.sideStart[cell]; i < n; i++, side++) {
      const face = u[unknownOf[side]];
      // A link sees the mean of its two ends.
      const inner = (slope('links', 2 * side) * (u[K] - face)) / 2;
      const outer = (slope('links', 2 * side + 1) * (u[K] - face)) / 2;
      matrix[0] += inner;
      matrix[i] += inner;
      matrix[n * i] -= outer;
      matrix[n * i + i] += slope('transfer', side) * face - slope('influx', side) - outer;
    }
  };
}
