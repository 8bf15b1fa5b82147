// Gauss-Seidel sweeps on A = L + D + U in compressed rows. `middle` holds the position of each diagonal entry, and
// `inverse` holds D⁻¹. A forward sweep solves (D + L) x = c − U x, and a backward one (D + U) x = c − L x.
// Unless `whole`, the last term is skipped: x was zero, or c already holds it. Unless `keep` is 0, it receives b less
// the triangle just solved with, times the new x: the c of a sweep in the other direction. It may equal c.
import { complexProduct, indexAt } from './shared/lanes';
import { complexRowSum, rowSum } from './shared/rows';

// A sweep waits on the value that it has just stored, so the real ones leave the nearest neighbour to the very end.

export function forward(
  rows: usize,
  start: usize,
  middle: usize,
  index: usize,
  values: usize,
  inverse: usize,
  whole: bool,
  b: usize,
  c: usize,
  keep: usize,
  x: usize,
): void {
  for (let i: usize = 0; i < rows; i++) {
    const diagonal = indexAt(middle, i);
    let known = load<f64>(c + (i << 3));
    if (whole) known -= inline.always(rowSum(diagonal + 1, indexAt(start, i + 1), index, values, x));
    let sum: f64 = 0;
    let p = indexAt(start, i);
    for (; p + 1 < diagonal; p++) {
      sum += load<f64>(values + (p << 3)) * load<f64>(x + (indexAt(index, p) << 3));
    }
    const reciprocal = load<f64>(inverse + (i << 3));
    let value = (known - sum) * reciprocal;
    if (p != diagonal) {
      const entry = load<f64>(values + (p << 3));
      const nearest = load<f64>(x + (indexAt(index, p) << 3));
      value -= entry * reciprocal * nearest;
      sum += entry * nearest;
    }
    store<f64>(x + (i << 3), value);
    if (keep) store<f64>(keep + (i << 3), load<f64>(b + (i << 3)) - sum);
  }
}

export function backward(
  rows: usize,
  start: usize,
  middle: usize,
  index: usize,
  values: usize,
  inverse: usize,
  whole: bool,
  b: usize,
  c: usize,
  keep: usize,
  x: usize,
): void {
  for (let i = rows; i-- > 0;) {
    const diagonal = indexAt(middle, i);
    let known = load<f64>(c + (i << 3));
    if (whole) known -= inline.always(rowSum(indexAt(start, i), diagonal, index, values, x));
    let sum: f64 = 0;
    let p = indexAt(start, i + 1) - 1;
    for (; p > diagonal + 1; p--) {
      sum += load<f64>(values + (p << 3)) * load<f64>(x + (indexAt(index, p) << 3));
    }
    const reciprocal = load<f64>(inverse + (i << 3));
    let value = (known - sum) * reciprocal;
    if (p != diagonal) {
      const entry = load<f64>(values + (p << 3));
      const nearest = load<f64>(x + (indexAt(index, p) << 3));
      value -= entry * reciprocal * nearest;
      sum += entry * nearest;
    }
    store<f64>(x + (i << 3), value);
    if (keep) store<f64>(keep + (i << 3), load<f64>(b + (i << 3)) - sum);
  }
}

export function complexForward(
  rows: usize,
  start: usize,
  middle: usize,
  index: usize,
  values: usize,
  inverse: usize,
  whole: bool,
  b: usize,
  c: usize,
  keep: usize,
  x: usize,
): void {
  for (let i: usize = 0; i < rows; i++) {
    const diagonal = indexAt(middle, i);
    let known = v128.load(c + (i << 4));
    if (whole)
      known = f64x2.sub(known, inline.always(complexRowSum(diagonal + 1, indexAt(start, i + 1), index, values, x)));
    const sum = inline.always(complexRowSum(indexAt(start, i), diagonal, index, values, x));
    v128.store(x + (i << 4), inline.always(complexProduct(inverse + (i << 4), f64x2.sub(known, sum))));
    if (keep) v128.store(keep + (i << 4), f64x2.sub(v128.load(b + (i << 4)), sum));
  }
}

export function complexBackward(
  rows: usize,
  start: usize,
  middle: usize,
  index: usize,
  values: usize,
  inverse: usize,
  whole: bool,
  b: usize,
  c: usize,
  keep: usize,
  x: usize,
): void {
  for (let i = rows; i-- > 0;) {
    const diagonal = indexAt(middle, i);
    let known = v128.load(c + (i << 4));
    if (whole) known = f64x2.sub(known, inline.always(complexRowSum(indexAt(start, i), diagonal, index, values, x)));
    const sum = inline.always(complexRowSum(diagonal + 1, indexAt(start, i + 1), index, values, x));
    v128.store(x + (i << 4), inline.always(complexProduct(inverse + (i << 4), f64x2.sub(known, sum))));
    if (keep) v128.store(keep + (i << 4), f64x2.sub(v128.load(b + (i << 4)), sum));
  }
}

/** r = −U x or −L x: all that is left of b − A x after one real sweep from zero. Row i runs from `firsts[i] + skip`. */
export function remainder(
  rows: usize,
  firsts: usize,
  skip: usize,
  ends: usize,
  index: usize,
  values: usize,
  x: usize,
  r: usize,
): void {
  for (let i: usize = 0; i < rows; i++) {
    store<f64>(r + (i << 3), -inline.always(rowSum(indexAt(firsts, i) + skip, indexAt(ends, i), index, values, x)));
  }
}

/** Fills in `middle` and `inverse` for some real rows. Returns the least pivot's sign: 0 if one has no reciprocal. */
export function invert(
  start: usize,
  middle: usize,
  index: usize,
  values: usize,
  inverse: usize,
  from: usize,
  to: usize,
): i32 {
  let sign = 1;
  for (let i = from; i < to; i++) {
    const end = indexAt(start, i + 1);
    let p = indexAt(start, i);
    while (p < end && indexAt(index, p) < i) p++;
    if (p == end || indexAt(index, p) != i) return 0;
    const reciprocal = 1 / load<f64>(values + (p << 3));
    if (!isFinite(reciprocal)) return 0;
    if (reciprocal < 0) sign = -1;
    store<u32>(middle + (i << 2), p);
    store<f64>(inverse + (i << 3), reciprocal);
  }
  return sign;
}
