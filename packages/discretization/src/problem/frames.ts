import type { CellSystem } from '../integration/cell-system.js';
import type { Space } from '../space/space.js';

/**
 * Axes of their own for some nodes of a vector field, so that a direction which no axis has can be held. A frame is an
 * orthogonal matrix Q, 3 × 3 by rows, and the node's coefficients are Q u.
 */
export class Frames {
  /** By basis function. */
  readonly of: ReadonlyMap<number, Float64Array>;
  private readonly space: Space;
  private readonly old = new Float64Array(3);

  constructor(space: Space, frames: ReadonlyMap<number, Float64Array>) {
    this.space = space;
    this.of = frames;
  }

  /** Multiplies the vector whose entries are `stride` apart by Q, or by its transpose to go `back` to the axes. */
  turn(frame: Float64Array, values: Float64Array, first: number, stride: number, back = false): void {
    const { old } = this;
    const n = this.space.mesh.spaceDimension;
    for (let c = 0; c < n; c++) old[c] = values[first + c * stride];
    for (let c = 0; c < n; c++) {
      let sum = 0;
      for (let k = 0; k < n; k++) sum += frame[back ? 3 * k + c : 3 * c + k] * old[k];
      values[first + c * stride] = sum;
    }
  }

  /** Turns a list of all the coefficients in place. */
  turnAll(values: Float64Array, parts: number, back = false): void {
    const width = parts * this.space.mesh.spaceDimension;
    for (const [f, frame] of this.of) {
      for (let part = 0; part < parts; part++) this.turn(frame, values, width * f + part, parts, back);
    }
  }

  /** Makes a cell's matrix Q A Qᵀ and its load Q b. */
  turnSystem({ at: { cell }, matrix, load, size }: CellSystem, parts: number): void {
    const { start, index } = this.space.cellFunctions;
    const n = start[cell + 1] - start[cell];
    for (let i = 0; i < n; i++) {
      const frame = this.of.get(index[start[cell] + i]);
      for (let part = 0; frame && part < parts; part++) {
        this.turn(frame, load, part * size + i, n);
        for (let j = 0; j < size; j++) this.turn(frame, matrix, (part * size + i) * size + j, n * size);
        for (let j = 0; j < size; j++) this.turn(frame, matrix, (part * size + j) * size + i, n);
      }
    }
  }
}
