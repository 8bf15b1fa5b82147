import type { SparseMatrix } from '@schwarzkit/core';
import { product } from '@schwarzkit/linalg';
import { matrixOf } from '../entries.js';
import { cubicWeights } from '../grids/cubic.js';
import { divergence, gradient } from '../grids/staggering.js';
import { CubicStencil } from '../grids/stencil.js';
import type { StructuredGrid } from '../grids/structured-grid.js';
import { conditionTerms, type Coefficients, type Seam, type Term } from './conditions.js';
import type { Exit } from './rim.js';

/** A row of a grid's system that says: these terms sum to what they sum to in the donor, or to the boundary value. */
export interface Constraint {
  readonly row: number;
  readonly donor: number;
  readonly terms: readonly Term[];
}

/** A Dirichlet condition takes the row of its node. Any other leaves the equation there, and takes the ghost's row. */
export function constraintsOf(
  grid: StructuredGrid,
  rim: readonly (readonly Exit[])[],
  seams: ReadonlyMap<number, Seam>,
  coefficients: Coefficients,
): Constraint[] {
  return rim.flatMap((exits): Constraint[] => {
    const [{ i, j }] = exits;
    const differences: Constraint[] = [];
    for (const exit of exits) {
      const { donor, axis, sign } = exit;
      const form = seams.get(donor)?.form;
      if (!form) return [{ row: grid.index(i, j), donor, terms: [[i, j, 1]] }];
      const terms = conditionTerms(grid, exit, form, coefficients);
      differences.push({ row: grid.index(i, j) + sign * grid.strides[axis], donor, terms });
    }
    return differences;
  });
}

/** −div(κ grad u) + η u on the nodes, but for the constraints. A ghost that none of them sets is extrapolated. */
export function gridMatrix(
  grid: StructuredGrid,
  constraints: readonly Constraint[],
  { diffusivity, reaction }: Coefficients,
): SparseMatrix {
  const taken = new Set(constraints.map(({ row }) => row));
  const { start, index, values } = product(divergence([grid]), gradient([grid], diffusivity));
  const [x, weights] = [new Float64Array(3), new Float64Array(4)];
  return matrixOf(grid.size, grid.size, (put) => {
    for (const { row, terms } of constraints) for (const [i, j, weight] of terms) put(row, grid.index(i, j), weight);
    grid.eachNode((i, j, row) => {
      if (taken.has(row)) return;
      const axis = i < 0 || i > grid.cells[0] ? 0 : j < 0 || j > grid.cells[1] ? 1 : undefined;
      if (axis === undefined) {
        put(row, row, reaction(grid.place(i, j, x)));
        for (let p = start[row]; p < start[row + 1]; p++) put(row, index[p], -values[p]);
      } else {
        const along = axis === 0 ? i : j;
        const first = cubicWeights(along, 0, grid.cells[axis], weights) - along;
        put(row, row, 1);
        weights.forEach((weight, k) => put(row, row + (first + k) * grid.strides[axis], -weight));
      }
    }, true);
  });
}

/** From a donor's solution to the data of a grid's constraints: the same terms, on interpolated values. */
export function donation(
  donor: StructuredGrid,
  grid: StructuredGrid,
  constraints: readonly Constraint[],
): SparseMatrix {
  const [x, indices, stencil] = [new Float64Array(3), new Float64Array(2), new CubicStencil()];
  return matrixOf(constraints.length, donor.size, (put) =>
    constraints.forEach(({ terms }, row) => {
      for (const [i, j, factor] of terms) {
        donor.locate(grid.place(i, j, x), indices);
        stencil.moveTo(donor, 0, indices, true).each((entry, weight) => put(row, entry, factor * weight));
      }
    }),
  );
}
