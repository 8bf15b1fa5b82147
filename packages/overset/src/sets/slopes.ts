import type { Overset } from './overset.js';

/** The gradient of a scalar field as a vector field, by second-order differences that stay on the nodes. */
export function oversetGradient(set: Overset, field: Float64Array): Float64Array {
  const [gradient, direction] = [new Float64Array(3 * set.size), new Float64Array(3)];
  set.grids.forEach((grid, g) =>
    grid.eachNode((i, j, index) => {
      const node = set.offsets[g] + index;
      for (let axis = 0; axis < grid.dimension; axis++) {
        const along = axis === 0 ? i : j;
        const stride = grid.strides[axis];
        // The parabola through three nodes, which at an end are shifted inward.
        const shift = Number(along === 0) - Number(along === grid.cells[axis]);
        const k = node + shift * stride;
        const bend = field[k + stride] - 2 * field[k] + field[k - stride];
        const slope =
          ((field[k + stride] - field[k - stride]) / 2 - shift * bend) / grid.spacing(axis, i, j, direction);
        for (let c = 0; c < 3; c++) gradient[3 * node + c] += slope * direction[c];
      }
    }),
  );
  return gradient;
}
