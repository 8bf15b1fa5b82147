import { GRADIENT_GRADIENT, GRADIENT_VALUE, VALUE_GRADIENT, VALUE_VALUE } from './pulled-form.js';
import type { Table } from './table.js';

/** Columns that are summed in registers at a time. */
const TILE = 4;

/**
 * A block whose Ĉ varies over the cell, as a product T F. F has a row Σᵦ Ĉₐᵦ ∂ᵦφⱼ for each point and each ∂ₐ of the
 * test functions, which T holds without their zeros: most, where the points are the nodes. With `half`, Ĉ is
 * symmetric, and the sum gives a matrix H for which H + Hᵀ is the block.
 */
export class PointSum {
  private readonly table: Table;
  private readonly half: boolean;
  /** The ∂ₐ that occur, from the first to the last. */
  private readonly first: number;
  private readonly last: number;
  /** T by rows. An index is where the row of F begins. */
  private readonly start: Int32Array;
  private readonly index: Int32Array;
  private readonly tests: Float64Array;
  private readonly fluxes: Float64Array;

  constructor(table: Table, kinds: number, half: boolean) {
    const { size: n, count, jets } = table;
    this.table = table;
    this.half = half;
    const first = (this.first = kinds & (VALUE_VALUE | VALUE_GRADIENT) ? 0 : 1);
    const last = (this.last = kinds & (GRADIENT_VALUE | GRADIENT_GRADIENT) ? table.dimension : 0);
    const length = count * (last + 1 - first) * n;
    const [index, tests] = [new Int32Array(length), new Float64Array(length)];
    this.start = new Int32Array(n + 1);
    for (let i = 0, end = 0; i < n; this.start[++i] = end) {
      for (let q = 0, row = 0; q < count; q++) {
        for (let a = first; a <= last; a++, row += n) {
          if (jets[(4 * q + a) * n + i] === 0) continue;
          index[end] = row;
          tests[end++] = jets[(4 * q + a) * n + i];
        }
      }
    }
    this.index = index.slice(0, this.start[n]);
    this.tests = tests.slice(0, this.start[n]);
    this.fluxes = new Float64Array(length + TILE);
  }

  /** Adds the block for the Ĉ from `c[from]` on to `matrix` at `to`, and its transpose at `mirror` unless that is negative. */
  add(c: Float64Array, from: number, matrix: Float64Array, size: number, to: number, mirror: number): void {
    const { start, index, tests, fluxes, half } = this;
    const n = this.table.size;
    this.findFluxes(c, from);
    for (let i = 0; i < n; i++) {
      for (let j = half ? i : 0; j < n; j += TILE) {
        let s0 = 0;
        let s1 = 0;
        let s2 = 0;
        let s3 = 0;
        for (let k = start[i], end = start[i + 1]; k < end; k++) {
          const test = tests[k];
          const at = index[k] + j;
          s0 += test * fluxes[at];
          s1 += test * fluxes[at + 1];
          s2 += test * fluxes[at + 2];
          s3 += test * fluxes[at + 3];
        }
        if (half && j === i) s0 /= 2;
        for (let t = 0; t < TILE && j + t < n; t++) {
          const value = t < 2 ? (t === 0 ? s0 : s1) : t === 2 ? s2 : s3;
          matrix[to + i * size + j + t] += value;
          if (mirror >= 0) matrix[mirror + (j + t) * size + i] += value;
        }
      }
    }
  }

  private findFluxes(c: Float64Array, from: number): void {
    const { fluxes, first, last } = this;
    const { size: n, count, jets } = this.table;
    for (let q = 0, to = 0; q < count; q++) {
      for (let a = first; a <= last; a++) {
        const line = from + 16 * q + 4 * a;
        const c0 = c[line];
        const c1 = c[line + 1];
        const c2 = c[line + 2];
        const c3 = c[line + 3];
        for (let k = 4 * q * n, end = k + n; k < end; k++) {
          fluxes[to++] = c0 * jets[k] + c1 * jets[k + n] + c2 * jets[k + 2 * n] + c3 * jets[k + 3 * n];
        }
      }
    }
  }
}
