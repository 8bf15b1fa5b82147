import type { Communicator } from '@schwarzkit/core';
import { collectively } from '@schwarzkit/parallel';
import type { Overset, SurfaceVector } from '../sets/overset.js';

/** Each pass gains a factor of about |grad w| Δt / 2 on the midpoint. */
const PASSES = 3;

/** Writes what one node takes from the start of its path. Keep no reference to the arguments. */
export type Arrival = (departure: Float64Array, arrival: Float64Array, out: Float64Array) => void;

/**
 * Collective: follows the path of every node back over one step, and returns the field, with `components` numbers to a
 * node, that `take` makes from the departure points. A path is the geodesic whose velocity is `wind` at its middle, so
 * it is of second order if that is the wind of the middle of the step. The ranks share the nodes evenly.
 */
export function alongPaths(
  set: Overset,
  { wind, step, communicator }: { wind: SurfaceVector; step: number; communicator: Communicator },
  components: number,
  take: Arrival,
): Float64Array {
  const { geometry, nodes } = set;
  const { rank, size } = communicator;
  communicator.throwIfCancelled();
  const own = collectively(communicator, () => {
    const share = nodes.subarray(
      Math.floor((rank * nodes.length) / size),
      Math.floor(((rank + 1) * nodes.length) / size),
    );
    const [x, middle, w, departure] = [0, 1, 2, 3].map(() => new Float64Array(3));
    const [values, taken] = [new Float64Array(components * share.length), new Float64Array(components)];
    share.forEach((node, k) => {
      set.position(node, x);
      set.position(node, middle);
      for (let pass = 0; pass < PASSES; pass++) {
        wind(middle, w);
        geometry.retrace(x, w, step / 2, middle);
      }
      geometry.mirror(x, middle, departure);
      take(departure, x, taken);
      for (let c = 0; c < components; c++) values[components * k + c] = taken[c];
    });
    return values;
  });

  const field = new Float64Array(components * set.size);
  let n = 0;
  for (const values of communicator.allGather(own)) {
    for (let k = 0; k < values.length; n++) {
      for (let c = 0; c < components; c++) field[components * nodes[n] + c] = values[k++];
    }
  }
  return field;
}

/**
 * The step up to which paths can be found: 2 / max |∂w/∂s| over the grid lines, from the wind on the nodes. Beyond it
 * neighbouring paths cross. The speed itself sets no limit.
 */
export function longestPathStep(set: Overset, wind: Float64Array): number {
  const { positions } = set;
  const gap = (field: Float64Array, a: number, b: number): number =>
    (field[a] - field[b]) ** 2 + (field[a + 1] - field[b + 1]) ** 2 + (field[a + 2] - field[b + 2]) ** 2;
  let steepest = 0;
  set.grids.forEach((grid, g) =>
    grid.eachNode((i, j, index) => {
      const a = 3 * (set.offsets[g] + index);
      for (let axis = 0; axis < grid.dimension; axis++) {
        const b = a - 3 * grid.strides[axis];
        if ((axis === 0 ? i : j) > 0) steepest = Math.max(steepest, gap(wind, a, b) / gap(positions, a, b));
      }
    }),
  );
  return 2 / Math.sqrt(steepest);
}
