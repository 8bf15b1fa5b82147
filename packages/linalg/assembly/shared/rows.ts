// Sums of aₚ x[index[p]] over the entries from ≤ p < to of compressed rows.
import { addProduct, indexAt, sumOfLanes, timesI } from './lanes';

export function rowSum(from: usize, to: usize, index: usize, values: usize, x: usize): f64 {
  let sums = f64x2.splat(0);
  let p = from;
  for (; p + 1 < to; p += 2) {
    const columns = index + (p << 2);
    const first = v128.load64_zero(x + (load<u32>(columns) << 3));
    const pair = v128.load64_lane(x + (load<u32>(columns, 4) << 3), first, 1);
    sums = addProduct(sums, v128.load(values + (p << 3)), pair);
  }
  const sum = sumOfLanes(sums);
  return p < to ? sum + load<f64>(values + (p << 3)) * load<f64>(x + (indexAt(index, p) << 3)) : sum;
}

export function complexRowSum(from: usize, to: usize, index: usize, values: usize, x: usize): v128 {
  let byReal = f64x2.splat(0);
  let byImaginary = byReal;
  for (let p = from; p < to; p++) {
    const entry = v128.load(x + (indexAt(index, p) << 4));
    byReal = addProduct(byReal, v128.load64_splat(values + (p << 4)), entry);
    byImaginary = addProduct(byImaginary, v128.load64_splat(values + (p << 4), 8), entry);
  }
  return f64x2.add(byReal, inline.always(timesI(byImaginary)));
}
