import type { Adjacency } from '@schwarzkit/core';
import type { Form, Forms } from '../forms/form.js';
import type { FieldKind } from '../forms/jet.js';
import { memoize } from '../memoize.js';
import type { Space } from '../space/space.js';
import type { CellPoint } from './cell-point.js';
import { PointSum } from './point-sum.js';
import { PulledForm } from './pulled-form.js';
import { ReferenceTensor } from './reference-tensor.js';
import { formTables, INSIDE, type Table, type Tables } from './table.js';

/** What turns a block of Ĉ into a block of the matrix: for each table, by the kinds of term and the two flags. */
type Kernels = (ReferenceTensor | PointSum | undefined)[];
const SUMMED = 16;
const HALF = 32;
const kernelsOf = memoize<Table, Kernels>(() => Array.from({ length: 2 * HALF }));

/**
 * The matrix and the load of one cell at a time. Row c n + i is component c of the i-th of n basis functions, and
 * an imaginary part follows the whole of the real part.
 *
 * A probed form is pulled back to the reference cell, where it meets the tabulated basis. Where it is the same all over
 * the cell, the sum over the points has been made beforehand.
 */
export class CellSystem {
  readonly at: CellPoint;
  matrix = new Float64Array(0);
  load = new Float64Array(0);
  /** The number of rows. */
  size = 0;
  /** Whether each part of the matrix is known to be its own transpose. Whoever else writes to it clears this. */
  symmetric = true;
  private readonly rows: Adjacency;
  private readonly kind: FieldKind;
  private readonly tables: Tables;
  /** A value and the derivatives on the reference cell. */
  private readonly slots: number;
  private readonly pulled: PulledForm;
  private lastTable?: Table;
  private kernels: Kernels = [];

  /** `rows` lists those of each cell. Any beyond the field's own are left to the caller. */
  constructor(space: Space, kind: FieldKind, at: CellPoint, rows: Adjacency) {
    this.rows = rows;
    this.kind = kind;
    this.at = at;
    this.tables = formTables(space);
    this.slots = space.mesh.dimension + 1;
    this.pulled = new PulledForm(kind.parts * kind.components ** 2);
  }

  /** Starts from zero on a cell. */
  begin(cell: number): void {
    const { start } = this.rows;
    const { parts } = this.kind;
    const size = (this.size = start[cell + 1] - start[cell]);
    if (this.load.length < parts * size) {
      this.matrix = new Float64Array(parts * size * size);
      this.load = new Float64Array(parts * size);
    }
    const { matrix, load } = this;
    // The built-in is the quicker only for long runs.
    if (size > 8) matrix.fill(0, 0, parts * size * size);
    else for (let k = parts * size * size - 1; k >= 0; k--) matrix[k] = 0;
    for (let k = parts * size - 1; k >= 0; k--) load[k] = 0;
    this.symmetric = true;
    this.at.enter(cell);
  }

  /** Adds terms over the cell, or over one of its sides. */
  add({ bilinear, linear }: Forms, side = INSIDE): void {
    if (bilinear.values.length + linear.values.length === 0) return;
    const { at, pulled } = this;
    const table = this.tables(at.cell, side);
    const summedMatrix = at.affine && bilinear.varies !== 'by-point';
    const summedLoad = at.affine && linear.varies !== 'by-point';
    const count = summedMatrix && summedLoad ? 1 : table.count;
    pulled.begin(summedMatrix ? 1 : count);
    for (let q = 0; q < count; q++) {
      at.moveTo(table, q);
      at.requireVolume();
      if (q === 0 || !summedMatrix) {
        if (q === 0 || bilinear.varies === 'by-point' || side !== INSIDE) bilinear.probe(at);
        pulled.take(bilinear, q, at, summedMatrix ? undefined : table.weights);
      }
      if (q === 0 || !summedLoad) {
        if (q === 0 || linear.varies === 'by-point' || side !== INSIDE) linear.probe(at);
        this.addLinear(linear, table, summedLoad ? -1 : q);
      }
    }
    this.addPulled(table, bilinear.values.length, summedMatrix);
  }

  /** Of a symmetric form, only the upper triangle is computed. */
  private addPulled(table: Table, parts: number, summed: boolean): void {
    const { matrix, size } = this;
    const { values, kinds, points, symmetric } = this.pulled;
    const { components } = this.kind;
    const n = table.size;
    if (table !== this.lastTable) this.kernels = kernelsOf((this.lastTable = table));
    this.symmetric &&= symmetric;
    for (let part = 0, block = 0; part < parts; part++) {
      for (let row = 0; row < components; row++) {
        for (let column = 0; column < components; column++, block++) {
          if (kinds[block] === 0 || (symmetric && column < row)) continue;
          const half = symmetric && column === row;
          const key = kinds[block] + (summed ? SUMMED : 0) + (half ? HALF : 0);
          const kernel = (this.kernels[key] ??= new (summed ? ReferenceTensor : PointSum)(table, kinds[block], half));
          const to = (part * size + row * n) * size + column * n;
          const mirror = symmetric ? (part * size + column * n) * size + row * n : -1;
          kernel.add(values, 16 * block * points, matrix, size, to, mirror);
        }
      }
    }
  }

  /** Adds the share of point q, or of all the points if q is negative. */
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
    if (this.symmetric && sign === 1) return true;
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
