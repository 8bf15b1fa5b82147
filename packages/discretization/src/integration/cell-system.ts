import type { Adjacency } from '@schwarzkit/core';
import type { Form, Forms } from '../forms/form.js';
import type { FieldKind } from '../forms/jet.js';
import type { Space } from '../space/space.js';
import type { CellPoint } from './cell-point.js';
import { formTables, INSIDE, type Table, type Tables } from './table.js';

/**
 * The matrix and the load of one cell at a time. Row c n + i is component c of the i-th of n basis functions, and
 * an imaginary part follows the whole of the real part.
 *
 * A probed form is pulled back to the reference cell, Ĉ = |det J| Gᵀ C G with G = diag(1, J⁻ᵀ), where it meets the
 * tabulated basis. Where Ĉ is the same all over the cell, the sum over the points has been made beforehand.
 */
export class CellSystem {
  readonly at: CellPoint;
  matrix = new Float64Array(0);
  load = new Float64Array(0);
  /** The number of rows. */
  size = 0;
  private readonly rows: Adjacency;
  private readonly kind: FieldKind;
  private readonly tables: Tables;
  /** A value and the derivatives on the reference cell. */
  private readonly slots: number;
  private readonly pulled = new Float64Array(16);
  private readonly halfPulled = new Float64Array(16);
  private trial = new Float64Array(0);

  /** `rows` lists those of each cell. Any beyond the field's own are left to the caller. */
  constructor(space: Space, kind: FieldKind, at: CellPoint, rows: Adjacency) {
    this.rows = rows;
    this.kind = kind;
    this.at = at;
    this.tables = formTables(space);
    this.slots = space.mesh.dimension + 1;
  }

  /** Starts from zero on a cell. */
  begin(cell: number): void {
    const { start } = this.rows;
    const { parts } = this.kind;
    const size = (this.size = start[cell + 1] - start[cell]);
    if (this.trial.length < size) {
      this.matrix = new Float64Array(parts * size * size);
      this.load = new Float64Array(parts * size);
      this.trial = new Float64Array(size);
    }
    const { matrix, load } = this;
    for (let k = parts * size * size - 1; k >= 0; k--) matrix[k] = 0;
    for (let k = parts * size - 1; k >= 0; k--) load[k] = 0;
    this.at.enter(cell);
  }

  /** Adds terms over the cell, or over one of its sides. */
  add({ bilinear, linear }: Forms, side = INSIDE): void {
    if (bilinear.values.length + linear.values.length === 0) return;
    const { at } = this;
    const table = this.tables(at.cell, side);
    const summedMatrix = at.affine && bilinear.varies !== 'by-point';
    const summedLoad = at.affine && linear.varies !== 'by-point';
    const count = summedMatrix && summedLoad ? 1 : table.count;
    for (let q = 0; q < count; q++) {
      at.moveTo(table, q);
      at.requireVolume();
      if (q === 0 || !summedMatrix) {
        if (q === 0 || bilinear.varies === 'by-point' || side !== INSIDE) bilinear.probe(at);
        this.addBilinear(bilinear, table, summedMatrix ? -1 : q);
      }
      if (q === 0 || !summedLoad) {
        if (q === 0 || linear.varies === 'by-point' || side !== INSIDE) linear.probe(at);
        this.addLinear(linear, table, summedLoad ? -1 : q);
      }
    }
  }

  /** Adds the share of point q, or of all the points if q is negative. */
  private addBilinear({ values, width }: Form, table: Table, q: number): void {
    const { size } = this;
    const { components } = this.kind;
    const n = table.size;
    const weight = this.at.scale * (q < 0 ? 1 : table.weights[q]);
    for (let part = 0; part < values.length; part++) {
      for (let row = 0; row < components; row++) {
        for (let column = 0; column < components; column++) {
          this.pullBack(values[part], 4 * (row * width + column), width, weight);
          const block = (part * size + row * n) * size + column * n;
          if (q < 0) this.addSummedBlock(table, block);
          else this.addPointBlock(table, q, block);
        }
      }
    }
  }

  private pullBack(values: Float64Array, from: number, width: number, weight: number): void {
    const { slots, pulled, halfPulled: half } = this;
    const { inverse } = this.at;
    for (let r = 0; r <= this.kind.dimension; r++, from += width) {
      half[4 * r] = weight * values[from];
      for (let b = 1, g = 0; b < slots; b++, g += 3) {
        half[4 * r + b] =
          weight *
          (values[from + 1] * inverse[g] + values[from + 2] * inverse[g + 1] + values[from + 3] * inverse[g + 2]);
      }
    }
    for (let b = 0; b < slots; b++) {
      pulled[b] = half[b];
      for (let a = 1, g = 0; a < slots; a++, g += 3) {
        pulled[4 * a + b] = inverse[g] * half[4 + b] + inverse[g + 1] * half[8 + b] + inverse[g + 2] * half[12 + b];
      }
    }
  }

  private addSummedBlock(table: Table, block: number): void {
    const { matrix, size, slots, pulled } = this;
    const n = table.size;
    for (let a = 0; a < slots; a++) {
      for (let b = 0; b < slots; b++) {
        const factor = pulled[4 * a + b];
        if (factor === 0) continue;
        const product = table.product(a, b);
        for (let i = 0, k = 0; i < n; i++) {
          for (let to = block + i * size, end = to + n; to < end; to++) matrix[to] += factor * product[k++];
        }
      }
    }
  }

  private addPointBlock({ size: n, jets }: Table, q: number, block: number): void {
    const { matrix, size, slots, pulled, trial } = this;
    for (let a = 0; a < slots; a++) {
      let empty = true;
      for (let b = 0; b < slots; b++) {
        const factor = pulled[4 * a + b];
        if (factor === 0) continue;
        for (let j = 0; j < n; j++) trial[j] = (empty ? 0 : trial[j]) + factor * jets[(4 * q + b) * n + j];
        empty = false;
      }
      if (empty) continue;
      for (let i = 0; i < n; i++) {
        const test = jets[(4 * q + a) * n + i];
        if (test !== 0) for (let j = 0, to = block + i * size; j < n; j++) matrix[to + j] += test * trial[j];
      }
    }
  }

  private addLinear({ values }: Form, table: Table, q: number): void {
    const { load, size, slots } = this;
    const { inverse, scale } = this.at;
    const n = table.size;
    const weight = scale * (q < 0 ? 1 : table.weights[q]);
    for (let part = 0; part < values.length; part++) {
      const c = values[part];
      for (let from = 0, to = part * size; from < c.length; from += 4, to += n) {
        for (let a = 0, g = -3; a < slots; a++, g += 3) {
          const pulled =
            a === 0 ? c[from] : c[from + 1] * inverse[g] + c[from + 2] * inverse[g + 1] + c[from + 3] * inverse[g + 2];
          if (pulled === 0) continue;
          const tests = q < 0 ? table.integral(a) : table.jets;
          const first = q < 0 ? 0 : (4 * q + a) * n;
          for (let i = 0; i < n; i++) load[to + i] += weight * pulled * tests[first + i];
        }
      }
    }
  }

  /**
   * Makes a part of the matrix equal to `sign` times its transpose, to the last bit, if it is within `tolerance` of that
   * relative to its largest entry. Returns whether it was.
   */
  mirror(part: number, sign: number, tolerance: number): boolean {
    const { matrix, size } = this;
    const first = part * size * size;
    let largest = 0;
    let defect = 0;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        const entry = matrix[first + i * size + j];
        const gap = Math.abs(entry - sign * matrix[first + j * size + i]);
        if (Math.abs(entry) > largest) largest = Math.abs(entry);
        if (gap > defect) defect = gap;
      }
    }
    if (defect === 0) return true;
    if (defect > tolerance * largest) return false;
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        const mean = (matrix[first + i * size + j] + sign * matrix[first + j * size + i]) / 2;
        matrix[first + i * size + j] = mean;
        matrix[first + j * size + i] = sign * mean;
      }
    }
    return true;
  }
}
