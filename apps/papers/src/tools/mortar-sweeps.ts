import { transferBetween, type Port, type Sweep } from '@schwarzkit/coupling';
import { gmres, multiply } from '@schwarzkit/linalg';
import type { Glued } from '../setups/glued-boxes.js';
import { uniformVector } from './uniform-vector.js';

const REDUCTION = 1e-6;
const MOST_SWEEPS = 500;

/** The loads of a mortar multiplier on a straight port: it has these nodal values, but for one degree less at the ends. */
function multiplierLoads({ space }: Port, values: Float64Array): Float64Array {
  const along = (f: number): number => space.positions[3 * f] + space.positions[3 * f + 1];
  const nodes = [...values.keys()].sort((f, g) => along(f) - along(g));
  for (const [end, ...rest] of [nodes, nodes.toReversed()]) {
    const next = rest.slice(0, space.degree);
    const lagrange = (f: number): number =>
      next.reduce((product, g) => (g === f ? product : (product * (along(end) - along(g))) / (along(f) - along(g))), 1);
    values[end] = next.reduce((sum, f) => sum + lagrange(f) * values[f], 0);
  }
  // Without normals, a surface touches itself.
  const unoriented = { ...space, surface: { mesh: space.surface.mesh } };
  const { sides, heap } = transferBetween(unoriented, unoriented);
  heap.dispose();
  return multiply(sides[0].mass, values);
}

/** Robin data whose multipliers have coefficients uniform on (0, 1). */
function randomStart({ participants }: Glued, { size, unknowns, blocks }: Sweep, seed: number): Float64Array {
  const start = uniformVector(seed * size).slice(-size);
  unknowns.forEach(({ to, port }, b) => {
    const own = start.subarray(blocks.start[b], blocks.start[b + 1]);
    own.set(multiplierLoads(participants.filter(({ name }) => name === to)[0].ports[port], own));
  });
  return start;
}

/** Sweeps once from x into y. Returns the iterate's energy norm, which for u − Δu = 0 is its broken H1 norm. */
function sweepFrom({ participants }: Glued, sweep: Sweep, x: Float64Array, y: Float64Array = x.slice()): number {
  sweep.apply(x, y);
  const energies = participants.map(({ model, steps: [{ time, state }] }) => {
    const residual = new Float64Array(state.length);
    model.residual({ time, state }, residual);
    return residual.reduce((sum, r, k) => sum + r * state[k], 0);
  });
  return Math.sqrt(energies.reduce((a, b) => a + b));
}

/** On equations with no data, the sweeps from a random start until the iterate is a millionth of the first. */
export function plainSweeps(glued: Glued, sweep: Sweep, seed: number): number {
  const x = randomStart(glued, sweep, seed);
  const first = sweepFrom(glued, sweep, x, x);
  for (let n = 2; n <= MOST_SWEEPS; n++) if (sweepFrom(glued, sweep, x, x) <= REDUCTION * first) return n;
  return NaN;
}

/** The same with GMRES, which finds the step y from the start in (I − T) y = T x − x. */
export function gmresSweeps(glued: Glued, sweep: Sweep, seed: number): number {
  const x = randomStart(glued, sweep, seed);
  const image = x.slice();
  const first = sweepFrom(glued, sweep, x, image);
  function apply(v: Float64Array, y: Float64Array): void {
    sweep.apply(v, y);
    y.forEach((value, k) => (y[k] = v[k] - value));
  }
  const stop = (y: Float64Array): boolean =>
    sweepFrom(
      glued,
      sweep,
      x.map((value, k) => value + y[k]),
    ) <=
    REDUCTION * first;
  const rhs = image.map((value, k) => value - x[k]);
  const { report } = gmres({ size: x.length, complex: false, apply }, rhs, {
    tolerance: 0,
    stop,
    maxIterations: MOST_SWEEPS,
  });
  return report.iterations + 1;
}
