import type { SparseMatrix } from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';
import { widthOf } from '../distributed/rows.js';
import type { Copies } from './copies.js';

/** The entries of a matrix, as they are collected. */
export class Entries {
  private readonly row: number[] = [];
  private readonly column: number[] = [];
  private readonly values: number[] = [];

  constructor(private readonly complex: boolean) {}

  /** Adds `factor` times entry k of `source`, unless that is zero. */
  add(row: number, column: number, source: Float64Array, k: number, factor = 1): void {
    const re = source[widthOf({ complex: this.complex }) * k];
    const im = this.complex ? source[2 * k + 1] : 0;
    if (re === 0 && im === 0) return;
    this.row.push(row);
    this.column.push(column);
    this.values.push(factor * re);
    if (this.complex) this.values.push(factor * im);
  }

  matrix(rows: number, columns: number): SparseMatrix {
    const { row, column, values, complex } = this;
    return fromTriplets({ rows, columns, row, column, values, complex });
  }
}

/**
 * One subdomain's terms Λ (u − u′), where u′ is borrowed from other copies of the same unknowns. Each enters the
 * subdomain's matrix and the coupling together, so it vanishes once the copies agree, whatever Λ is.
 */
export class Borrowing {
  private readonly own: Entries;
  private readonly offset: number;
  private readonly size: number;
  private readonly twins: SparseMatrix;

  /** For this rank's subdomain number `s`. `borrowed` collects the rank's rows of the terms Λ u′. */
  constructor(
    private readonly copies: Copies,
    s: number,
    private readonly borrowed: Entries,
  ) {
    this.own = new Entries(copies.context.complex);
    this.offset = copies.stack.offsets[s];
    this.size = copies.stack.sets[s].length;
    this.twins = copies.twins();
  }

  /** The other subdomains' copies of unknown k. */
  twinsOf(k: number): Int32Array {
    const { start, index } = this.twins;
    return index.subarray(start[this.offset + k], start[this.offset + k + 1]);
  }

  /** Λ on the values of one neighbour. What that has no copy of, as under a normal derivative, lags a step here. */
  fromNeighbour(neighbour: number, { start, index, values }: SparseMatrix): void {
    const { copies, offset, size } = this;
    const source = new Int32Array(size);
    for (let k = 0; k < size; k++) {
      source[k] = copies.stack.distribution.first + offset + k;
      for (let p = this.twins.start[offset + k]; p < this.twins.start[offset + k + 1]; p++) {
        if (copies.keeperOf(this.twins.index[p]) === neighbour) source[k] = this.twins.index[p];
      }
    }
    for (let k = 0; k < size; k++) {
      for (let p = start[k]; p < start[k + 1]; p++) this.add(k, index[p], source[index[p]], values, p);
    }
  }

  /** A diagonal Λ on the mean of all other copies. */
  fromMean(weights: Float64Array): void {
    const { start, index } = this.twins;
    for (let k = 0; k < this.size; k++) {
      const from = start[this.offset + k];
      const to = start[this.offset + k + 1];
      for (let p = from; p < to; p++) this.add(k, k, index[p], weights, k, 1 / (to - from));
    }
  }

  /** The classical Λ: the chosen neighbours' own entries between shared unknowns, which `fluxes` holds. */
  fromFluxes(fluxes: SparseMatrix, chosen: (neighbour: number) => boolean): void {
    const positionOf = new Map<number, number>();
    for (let k = 0; k < this.size; k++) {
      for (const twin of this.twinsOf(k)) if (chosen(this.copies.keeperOf(twin))) positionOf.set(twin, k);
    }
    const { start, index, values } = fluxes;
    for (let k = 0; k < this.size; k++) {
      for (let p = start[this.offset + k]; p < start[this.offset + k + 1]; p++) {
        const column = positionOf.get(index[p]);
        if (column !== undefined) this.add(k, column, index[p], values, p);
      }
    }
  }

  /** The sum of the Λ so far. */
  matrix(): SparseMatrix {
    return this.own.matrix(this.size, this.size);
  }

  private add(row: number, column: number, copy: number, source: Float64Array, k: number, factor = 1): void {
    this.own.add(row, column, source, k, factor);
    this.borrowed.add(this.offset + row, copy, source, k, factor);
  }
}
