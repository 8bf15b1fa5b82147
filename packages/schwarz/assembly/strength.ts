// What both kinds of algebraic coarsening ask of a row, for the rows `from` up to `to` of a bordered matrix.
import { borderOf, indexAt, indexOf, setValue, startOf, valueAt, valuesOf } from '@schwarzkit/config/assembly/arrays';

/** Gives each row `factor` over its strongest coupling, unless all sum to no more than `dominated` times its diagonal. */
export function weigh(matrix: usize, factor: f64, dominated: f64, scale: usize, from: usize, to: usize): void {
  for (let i = from; i < to; i++) {
    let pivot: f64 = 0;
    let total: f64 = 0;
    // The least entry, and minus the greatest.
    let extremes = f64x2.splat(0);
    for (let part = matrix; part; part = borderOf(part)) {
      const index = indexOf(part);
      const values = valuesOf(part);
      for (let p = indexAt(startOf(part), i), end = indexAt(startOf(part), i + 1); p < end; p++) {
        const value = valueAt(values, p);
        if (indexAt(index, p) == i) pivot = value;
        else {
          total += abs(value);
          extremes = f64x2.pmin(extremes, f64x2.mul(f64x2.splat(value), f64x2(1, -1)));
        }
      }
    }
    const strongest = pivot < 0 ? -f64x2.extract_lane(extremes, 1) : f64x2.extract_lane(extremes, 0);
    if (strongest != 0 && total > dominated * abs(pivot)) setValue(scale, i, factor / strongest);
  }
}
