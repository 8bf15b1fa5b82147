import { ON_LINE } from '../grids/cubic.js';
import { refuseGap, type Overset } from '../sets/overset.js';

/** One way out of a grid at a node of its rim: along an axis, up or down. A corner has two. */
export interface Exit {
  readonly i: number;
  readonly j: number;
  readonly axis: number;
  readonly sign: number;
  /** The grid that goes on beyond it, or −1 on the boundary of the domain. */
  readonly donor: number;
  /** How far the donor reaches past the node. */
  readonly overlap: number;
}

/** A step from a node, in cells, that tells what lies beside it. */
const NUDGE = 1e3 * ON_LINE;
/** Steps all around a node. None runs along a grid line, where a rim could hide what lies beyond. */
const AROUND = Array.from({ length: 8 }, (_, k) =>
  [Math.cos, Math.sin].map((f) => NUDGE * f(((k + 0.5) * Math.PI) / 4)),
);

/** The exits of grid g node by node, each with the grid that gives it its data. */
export function exitsOf(set: Overset, g: number): Exit[][] {
  const grid = set.grids[g];
  const [x, indices] = [new Float64Array(3), new Float64Array(2)];

  function exit(i: number, j: number, axis: number, covered: boolean): Exit {
    const sign = [i, j][axis] === 0 ? -1 : 1;
    grid.place(i + (1 - axis) * sign * NUDGE, j + axis * sign * NUDGE, x);
    const donor = covered ? set.home(x, indices, g) : -1;
    if (donor < 0) return set.geometry.closed ? refuseGap(x) : { i, j, axis, sign, donor, overlap: 0 };
    const other = set.grids[donor];
    const depth = other.locate(grid.place(i, j, x), indices);
    const distances = Array.from(
      { length: other.dimension },
      (_, a) => Math.min(indices[a], other.cells[a] - indices[a]) * other.spacing(a, indices[0], indices[1]),
    );
    return { i, j, axis, sign, donor, overlap: depth < NUDGE ? 0 : Math.min(...distances) };
  }

  const rim: Exit[][] = [];
  grid.eachNode((i, j) => {
    if (i % grid.cells[0] > 0 && (grid.dimension === 1 || j % grid.cells[1] > 0)) return;
    const covered = AROUND.every(([di, dj]) => set.home(grid.place(i + di, j + dj, x)) >= 0);
    const axes = [0, 1].filter((axis) => axis < grid.dimension && [i, j][axis] % grid.cells[axis] === 0);
    rim.push(axes.map((axis) => exit(i, j, axis, covered)));
  });
  return rim;
}
