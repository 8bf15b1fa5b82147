/** Unknowns that stand at all the crossings of some planes across x, y and z. */
export interface TensorGrid {
  /** The number of planes across each axis, for the axes that have several. */
  readonly counts: readonly number[];
  /** For each of those axes, the plane of each unknown. */
  readonly planes: readonly Int32Array[];
  /** The place of each unknown in a tensor whose last axis runs fastest. */
  readonly places: Int32Array;
}

/** Numbers the distinct coordinates along one axis. */
function planesAcross(positions: Float64Array, axis: number): { count: number; planeOf: Int32Array } {
  const at = (i: number): number => positions[3 * i + axis];
  const order = Int32Array.from({ length: positions.length / 3 }, (_, i) => i).sort((i, j) => at(i) - at(j));
  const [first, last] = [at(order[0]), at(order[order.length - 1])];
  const blur = 1e-9 * (last - first) + 1e-14 * Math.max(-first, last);
  const planeOf = new Int32Array(order.length);
  let plane = 0;
  for (let k = 1; k < order.length; k++) {
    if (at(order[k]) - at(order[k - 1]) > blur) plane++;
    planeOf[order[k]] = plane;
  }
  return { count: plane + 1, planeOf };
}

/** The grid that the points fill, one to a crossing; undefined if there is none. */
export function tensorGrid(positions: Float64Array): TensorGrid | undefined {
  const size = positions.length / 3;
  const axes = [0, 1, 2].map((axis) => planesAcross(positions, axis));
  if (axes.reduce((product, { count }) => product * count, 1) !== size) return undefined;
  const places = new Int32Array(size).map((_, i) =>
    axes.reduce((at, { count, planeOf }) => at * count + planeOf[i], 0),
  );
  if (new Set(places).size !== size) return undefined;
  const used = size > 1 ? axes.filter(({ count }) => count > 1) : [axes[0]];
  return { counts: used.map(({ count }) => count), planes: used.map(({ planeOf }) => planeOf), places };
}
