// Measurements on the nodal Robin data λ of a fluid over a bed. The engine exchanges their integrals, M λ.
import { transferBetween, type TimeWindow, type Transfer } from '@schwarzkit/coupling';
import { multiply } from '@schwarzkit/linalg';
import type { Joined } from '../setups/fluid-over-bed.js';
import { uniformVector } from './uniform-vector.js';

const PORT = 'fluid-bed';

const inner = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

function withMasses<T>({ fluid, bed }: Joined, work: (sides: Transfer['sides']) => T): T {
  const { sides, heap } = transferBetween(fluid.ports[PORT].space, bed.ports[PORT].space);
  try {
    return work(sides);
  } finally {
    heap.dispose();
  }
}

/** The discrete fluid's normal stress over its normal velocity, for the datum cos(k x). */
export function measuredSymbol(joined: Joined, window: TimeWindow, k: number): number {
  joined.coupling.check(window);
  return withMasses(joined, ([{ space, mass }]) => {
    const mode = new Float64Array(space.size).map((_, f) => Math.cos(k * space.positions[3 * f]));
    const datum = multiply(mass, mode);
    const [{ trace, flux = trace }] = joined.fluid.solve({ window, incoming: { [PORT]: [datum] }, tolerance: 1e-12 })[
      PORT
    ];
    return inner(flux, mode) / inner(trace, datum);
  });
}

/** The parallel sweeps that reduce random data in (0, 1) by 1e-8, or Infinity if 200 do not. */
export function sweepsToVanish(joined: Joined, window: TimeWindow, alphaP: number): number {
  const sweep = joined.coupling.sweep('parallel', window);
  return withMasses(joined, (sides) => {
    const n = sweep.size / 2;
    const scales = [-1, 1 / alphaP];
    const bySide = (x: Float64Array, map: (part: Float64Array, s: number) => Float64Array): Float64Array =>
      Float64Array.from([0, 1].flatMap((s) => [...map(x.subarray(s * n, (s + 1) * n), s)]));
    const start = uniformVector(2 * n, 1);
    const x = bySide(start, (part, s) => multiply(sides[s].mass, part).map((value) => value * scales[s]));
    for (let count = 1; count <= 200; count++) {
      sweep.apply(x.slice(), x);
      const lambda = bySide(x, (part, s) => sides[s].inverseMass(part).map((value) => value / scales[s]));
      if (inner(lambda, lambda) <= 1e-16 * inner(start, start)) return count;
    }
    return Infinity;
  });
}
