// y = b + a A x for compressed rows. The address b may be 0, for no such term, or equal to y.
import { addProduct, indexAt } from './shared/lanes';
import { complexRowSum, rowSum } from './shared/rows';

export function real(
  rows: usize,
  start: usize,
  index: usize,
  values: usize,
  a: f64,
  x: usize,
  b: usize,
  y: usize,
): void {
  for (let i: usize = 0, from: usize = 0; i < rows; i++) {
    const to = indexAt(start, i + 1);
    const sum = a * inline.always(rowSum(from, to, index, values, x));
    store<f64>(y + (i << 3), b ? load<f64>(b + (i << 3)) + sum : sum);
    from = to;
  }
}

export function complex(
  rows: usize,
  start: usize,
  index: usize,
  values: usize,
  a: f64,
  x: usize,
  b: usize,
  y: usize,
): void {
  for (let i: usize = 0, from: usize = 0; i < rows; i++) {
    const to = indexAt(start, i + 1);
    const sum = f64x2.mul(f64x2.splat(a), inline.always(complexRowSum(from, to, index, values, x)));
    v128.store(y + (i << 4), b ? f64x2.add(v128.load(b + (i << 4)), sum) : sum);
    from = to;
  }
}

/** A real matrix on complex vectors. */
export function mixed(
  rows: usize,
  start: usize,
  index: usize,
  values: usize,
  a: f64,
  x: usize,
  b: usize,
  y: usize,
): void {
  for (let i: usize = 0, p: usize = 0; i < rows; i++) {
    let sum = f64x2.splat(0);
    for (const to = indexAt(start, i + 1); p < to; p++) {
      sum = addProduct(sum, v128.load64_splat(values + (p << 3)), v128.load(x + (indexAt(index, p) << 4)));
    }
    sum = f64x2.mul(f64x2.splat(a), sum);
    v128.store(y + (i << 4), b ? f64x2.add(v128.load(b + (i << 4)), sum) : sum);
  }
}
