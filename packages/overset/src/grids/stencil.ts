import { cubicWeights, ON_LINE } from './cubic.js';
import type { StructuredGrid } from './structured-grid.js';

/** The 4 × 4 nodes that interpolate at one place of a grid, and their weights. It is moved from place to place. */
export class CubicStencil {
  private readonly weights = [new Float64Array(4), new Float64Array(4)];
  private first = 0;
  private stride = 0;
  private rows = 0;
  /** The first corner of the cell that holds the place. */
  private corner = 0;

  /**
   * Moves to fractional indices of a grid whose values start at `offset`. Ghosts are passed over, since a condition
   * and not the equation sets them. With `ghosts`, a place right on a ghost line takes its values.
   */
  moveTo(grid: StructuredGrid, offset: number, indices: Float64Array, ghosts = false): this {
    this.first = this.corner = offset + grid.index(0, 0);
    this.stride = grid.strides[1];
    this.rows = grid.dimension === 2 ? 4 : 1;
    this.weights[1][0] = 1;
    for (let axis = 0; axis < grid.dimension; axis++) {
      const s = indices[axis];
      const last = grid.cells[axis];
      const reach = Number(ghosts && Math.min(Math.abs(s + 1), Math.abs(s - last - 1)) < ON_LINE);
      this.first += grid.strides[axis] * cubicWeights(s, 0 - reach, last + reach, this.weights[axis]);
      this.corner += grid.strides[axis] * Math.max(0, Math.min(Math.floor(s), last - 1));
    }
    return this;
  }

  /** The value of one component of a field. */
  value(field: Float64Array, components = 1, component = 0): number {
    const along = this.weights[0];
    let sum = 0;
    for (let b = 0; b < this.rows; b++) {
      let line = 0;
      let k = components * (this.first + b * this.stride) + component;
      for (let a = 0; a < 4; a++, k += components) line += along[a] * field[k];
      sum += this.weights[1][b] * line;
    }
    return sum;
  }

  /** Writes the value of a field of Cartesian vectors. */
  vector(field: Float64Array, out: Float64Array): void {
    for (let c = 0; c < 3; c++) out[c] = this.value(field, 3, c);
  }

  /** The value of a scalar field, clipped to the range at the corners of its cell (Bermejo and Staniforth, 1992). */
  limited(field: Float64Array): number {
    const k = this.corner;
    const above = k + this.stride;
    const least = Math.min(field[k], field[k + 1], field[above], field[above + 1]);
    const most = Math.max(field[k], field[k + 1], field[above], field[above + 1]);
    return Math.max(least, Math.min(this.value(field), most));
  }

  /** Visits each node with its weight. */
  each(visit: (index: number, weight: number) => void): void {
    const [along, across] = this.weights;
    for (let b = 0; b < this.rows; b++) {
      for (let a = 0; a < 4; a++) visit(this.first + b * this.stride + a, along[a] * across[b]);
    }
  }
}
