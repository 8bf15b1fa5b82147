import type { Context } from './context.js';
import { Distribution } from './distribution.js';
import { Halo } from './halo.js';
import { concatenate, offsetsOf, pick, range } from './indices.js';
import { DistributedMatrix } from './matrix.js';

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
    const rows = this.distribution.size;
    const index = concatenate(Int32Array, this.sets);
    const values = weights ? concatenate(Float64Array, weights) : new Float64Array(rows).fill(1);
    const start = range(rows + 1);
    let end = 0;
    for (let i = 0; i < rows; i++) {
      if (values[i] !== 0) {
        index[end] = index[i];
        values[end++] = values[i];
      }
      start[i + 1] = end;
    }
    const entries = { start, index: index.subarray(0, end), values: values.subarray(0, end) };
    const matrix = { rows, columns: this.base.total, complex: false, ...entries };
    return new DistributedMatrix(this.context, matrix, this.distribution, this.base);
  }

  /** Each set's part of real data that has `width` numbers for each unknown. For set-up. */
  spread(owned: Float64Array, width = 1): Float64Array[] {
    const halo = this.halo();
    const extended = halo.extend(owned, width);
    return this.sets.map((set) =>
      pick(
        extended,
        set.map((unknown) => halo.position(unknown)),
        width,
      ),
    );
  }

  /** For each owned unknown, the sum of the real values that the sets hold for it. For set-up. */
  sum(values: readonly Float64Array[]): Float64Array {
    const halo = this.halo();
    const { size } = this.base;
    const sums = new Float64Array(size + halo.ghosts.length);
    this.sets.forEach((set, s) => set.forEach((unknown, k) => (sums[halo.position(unknown)] += values[s][k])));
    const owned = sums.slice(halo.below, halo.below + size);
    const ghosts = concatenate(Float64Array, [sums.subarray(0, halo.below), sums.subarray(halo.below + size)]);
    for (const { positions, parcel } of halo.deliver((from, to) => ghosts.subarray(from, to))) {
      positions.forEach((position, k) => (owned[position] += parcel[k]));
    }
    return owned;
  }

  /** The given weights, scaled so that those of each unknown sum to one. */
  normalize(weights: readonly Float64Array[]): Float64Array[] {
    const totals = this.spread(this.sum(weights));
    return weights.map((own, s) => own.map((weight, k) => weight && weight / totals[s][k]));
  }

  private halo(): Halo {
    return new Halo(this.base, this.base.ghostsOf(...this.sets));
  }
}
