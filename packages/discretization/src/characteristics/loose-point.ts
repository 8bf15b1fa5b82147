import type { Mesh } from '@schwarzkit/core';
import { cellMap, type CellMap } from '@schwarzkit/mesh';
import { CellPoint } from '../integration/cell-point.js';
import type { Moment } from '../integration/moment.js';

/** A point at which coefficients are evaluated, anywhere in a cell and not only where a table has it. */
export class LoosePoint extends CellPoint {
  private readonly map: CellMap;

  constructor(mesh: Mesh, moment?: Moment) {
    super(mesh, moment);
    this.map = cellMap(mesh);
  }

  /** Goes to the reference coordinates that start at `xi[offset]`. */
  goTo(cell: number, xi: Float64Array, offset = 0): this {
    if (cell !== this.cell) {
      this.enter(cell);
      this.map.setCell(cell);
    }
    const { x, density } = this.map.at(xi, offset);
    for (let i = 0; i < 3; i++) {
      this.x[i] = x[i];
      this.reference[i] = xi[offset + i];
    }
    this.scale = density;
    return this;
  }
}
