import { kindOfTerm } from './pulled-form.js';
import type { Table } from './table.js';

/** Terms that are summed in registers at a time: those of a symmetric stiffness in three dimensions. */
const GROUP = 6;

/** Some terms of a block, and for each entry that any of them reaches, the integral of each. */
interface Group {
  /** 4 a + b for each term. */
  readonly terms: Int32Array;
  /** The row and the column of each entry. */
  readonly entries: Int32Array;
  readonly integrals: Float64Array;
}

/**
 * The integrals ∫ ∂ₐφᵢ ∂ᵦφⱼ that a block needs if its Ĉ is the same all over the cell: the block is then their sum
 * with the weights Ĉₐᵦ. With `half`, Ĉ is symmetric, and the tensor gives a matrix H for which H + Hᵀ is the block.
 */
export class ReferenceTensor {
  private readonly groups: Group[] = [];

  constructor(table: Table, kinds: number, half: boolean) {
    const n = table.size;
    const terms: [number, number][] = [];
    for (let a = 0; a <= table.dimension; a++) {
      for (let b = half ? a : 0; b <= table.dimension; b++) if (kinds & kindOfTerm(a, b)) terms.push([a, b]);
    }
    for (let first = 0; first < terms.length; first += GROUP) {
      const group = terms.slice(first, first + GROUP);
      const products = group.map(([a, b]) => table.product(a, b));
      const entries = new Int32Array(2 * n * n);
      const integrals = new Float64Array(GROUP * n * n);
      let count = 0;
      for (let i = 0; i < n; i++) {
        for (let j = half ? i : 0; j < n; j++) {
          let reached = false;
          for (let t = 0; t < group.length; t++) {
            const mirrored = half && group[t][0] !== group[t][1] ? products[t][j * n + i] : 0;
            integrals[GROUP * count + t] = (products[t][i * n + j] + mirrored) / (half && i === j ? 2 : 1);
            reached ||= integrals[GROUP * count + t] !== 0;
          }
          if (!reached) continue;
          entries[2 * count] = i;
          entries[2 * count++ + 1] = j;
        }
      }
      this.groups.push({
        // A short group is filled up with a term whose integrals are all zero.
        terms: Int32Array.from({ length: GROUP }, (_, t) => (t < group.length ? 4 * group[t][0] + group[t][1] : 0)),
        entries: entries.slice(0, 2 * count),
        integrals: integrals.slice(0, GROUP * count),
      });
    }
  }

  /** Adds the block for the Ĉ at `c[from]` to `matrix` at `to`, and its transpose at `mirror` unless that is negative. */
  add(c: Float64Array, from: number, matrix: Float64Array, size: number, to: number, mirror: number): void {
    for (let g = 0; g < this.groups.length; g++) {
      const { terms, entries, integrals: p } = this.groups[g];
      const c0 = c[from + terms[0]];
      const c1 = c[from + terms[1]];
      const c2 = c[from + terms[2]];
      const c3 = c[from + terms[3]];
      const c4 = c[from + terms[4]];
      const c5 = c[from + terms[5]];
      for (let e = 0, k = 0; e < entries.length; e += 2, k += GROUP) {
        const value = c0 * p[k] + c1 * p[k + 1] + c2 * p[k + 2] + (c3 * p[k + 3] + c4 * p[k + 4] + c5 * p[k + 5]);
        const i = entries[e];
        const j = entries[e + 1];
        matrix[to + i * size + j] += value;
        if (mirror >= 0) matrix[mirror + j * size + i] += value;
      }
    }
  }
}
