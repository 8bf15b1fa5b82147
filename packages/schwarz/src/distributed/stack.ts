import type { SparseMatrix } from '@schwarzkit/core';
import type { Context } from './context.js';
import { Distribution } from './distribution.js';
import { Halo } from './halo.js';
import { concatenate, offsetsOf, pick, range } from './indices.js';
import { DistributedMatrix } from './matrix.js';
import { blank, trimmed } from './rows.js';

/** The rows of a restriction whose one entry lies in another rank's column. */
type Foreign = Record<'rows' | 'columns' | 'values', number[]>;

/** Writes one row for each unknown of a set, from `row` on. The columns of `inner` start at `first`. */
function appendRows(
  set: Int32Array,
  weights: Float64Array | undefined,
  first: number,
  { start, index, values, columns }: SparseMatrix,
  row: number,
  foreign: Foreign,
): void {
  for (let k = 0, end = start[row]; k < set.length; start[row + ++k] = end) {
    const weight = weights ? weights[k] : 1;
    if (weight === 0) continue;
    if (set[k] >= first && set[k] < first + columns) {
      index[end] = set[k] - first;
      values[end++] = weight;
    } else {
      foreign.rows.push(row + k);
      foreign.columns.push(set[k]);
      foreign.values.push(weight);
    }
  }
}

function addAt(sums: Float64Array, positions: Int32Array, values: Float64Array): void {
  for (let k = 0; k < positions.length; k++) sums[positions[k]] += values[k];
}

/** totals ← weights / totals, where a weight of zero stays zero. */
function sharesOf(weights: Float64Array, totals: Float64Array): Float64Array {
  for (let k = 0; k < weights.length; k++) totals[k] = weights[k] && weights[k] / totals[k];
  return totals;
}

/** Sets of unknowns, which may overlap, laid end to end: the space in which each subdomain has its own copy. */
export class Stack {
  /** Where each of this rank's sets starts in its share of a stacked vector. */
  readonly offsets: Int32Array;
  readonly distribution: Distribution;

  /** Collective, like every method. `sets` are this rank's, in the global numbers of `base`. */
  constructor(
    private readonly context: Context,
    private readonly base: Distribution,
    readonly sets: readonly Int32Array[],
  ) {
    this.offsets = offsetsOf(sets.map((set) => set.length));
    this.distribution = Distribution.of(context.communicator, this.offsets[sets.length]);
  }

  /** The matrix that copies each set's unknowns out of a vector, times their weights. A zero weight stores nothing. */
  restriction(weights?: readonly Float64Array[]): DistributedMatrix {
    const { context, base, offsets } = this;
    const rows = this.distribution.size;
    // Without weights it is applied as it is; with them, mostly through its adjoint.
    const inner = blank(rows, rows, { columns: base.size, complex: false }, weights ? undefined : context.heap);
    const foreign: Foreign = { rows: [], columns: [], values: [] };
    this.sets.forEach((set, s) => appendRows(set, weights?.[s], base.first, inner, offsets[s], foreign));
    const entries = {
      rows: foreign.rows.length,
      columns: base.total,
      complex: false,
      start: range(foreign.rows.length + 1),
      index: Int32Array.from(foreign.columns),
      values: Float64Array.from(foreign.values),
    };
    const split = { inner: trimmed(inner), rim: { rows: Int32Array.from(foreign.rows), entries } };
    return new DistributedMatrix(context, split, this.distribution, base);
  }

  /** Each set's part of real data that has `width` numbers for each unknown. For set-up. */
  spread(owned: Float64Array, width = 1): Float64Array[] {
    const halo = this.halo();
    const extended = halo.extend(owned, width);
    return this.sets.map((set) => pick(extended, halo.positions(set), width));
  }

  /** For each owned unknown, the sum of the real values that the sets hold for it. For set-up. */
  sum(values: readonly Float64Array[]): Float64Array {
    const halo = this.halo();
    const { size } = this.base;
    const sums = new Float64Array(size + halo.ghosts.length);
    this.sets.forEach((set, s) => addAt(sums, halo.positions(set), values[s]));
    const owned = sums.slice(halo.below, halo.below + size);
    const ghosts = concatenate(Float64Array, [sums.subarray(0, halo.below), sums.subarray(halo.below + size)]);
    for (const { positions, parcel } of halo.deliver((from, to) => ghosts.subarray(from, to))) {
      addAt(owned, positions, parcel);
    }
    return owned;
  }

  /** The given weights, scaled so that those of each unknown sum to one. */
  normalize(weights: readonly Float64Array[]): Float64Array[] {
    const totals = this.spread(this.sum(weights));
    return weights.map((own, s) => sharesOf(own, totals[s]));
  }

  private halo(): Halo {
    return new Halo(this.base, this.base.ghostsOf(...this.sets));
  }
}
