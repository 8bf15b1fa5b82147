// One trial solve, measured on the system that is scaled to a unit diagonal. `roots` are those of A's diagonal.
import { indexAt } from '../shared/lanes';

function at(array: usize, i: usize): f64 {
  return load<f64>(array + (i << 3));
}

/** Fills `diagonal` and `roots`. False if an entry of the diagonal is missing, or lies outside 1 / range to range. */
export function takeDiagonal(
  n: usize,
  start: usize,
  index: usize,
  values: usize,
  range: f64,
  diagonal: usize,
  roots: usize,
): bool {
  for (let i: usize = 0; i < n; i++) {
    let p = indexAt(start, i);
    const end = indexAt(start, i + 1);
    while (p < end && indexAt(index, p) != i) p++;
    const entry = p < end ? at(values, p) : 0;
    if (!(entry * range >= 1 && entry <= range)) return false;
    store<f64>(diagonal + (i << 3), entry);
    store<f64>(roots + (i << 3), sqrt(entry));
  }
  return true;
}

/** A right-hand side that is random about a mean, and so has a share in rough and in smooth vectors alike. */
export function trialLoad(n: usize, roots: usize, b: usize): void {
  for (let i: usize = 0, state: i32 = 1; i < n; i++) {
    state = state * 1664525 + 1013904223;
    store<f64>(b + (i << 3), (<f64>state / 2147483648 + 0.25) * at(roots, i));
  }
}

/** The largest entry of the scaled solution. */
export function trialSize(n: usize, roots: usize, x: usize): f64 {
  let most: f64 = 0;
  for (let i: usize = 0; i < n; i++) most = max(most, abs(at(x, i)) * at(roots, i));
  return most;
}

/** The largest entry of the scaled residual, over that of |A| |x|. */
export function trialError(n: usize, start: usize, index: usize, values: usize, roots: usize, b: usize, x: usize): f64 {
  let residual: f64 = 0,
    size: f64 = 0;
  for (let i: usize = 0; i < n; i++) {
    let sum = at(b, i),
      sizes: f64 = 0;
    for (let p = indexAt(start, i), end = indexAt(start, i + 1); p < end; p++) {
      const term = at(values, p) * at(x, indexAt(index, p));
      sum -= term;
      sizes += abs(term);
    }
    const scale = 1 / at(roots, i);
    residual = max(residual, scale * abs(sum));
    size = max(size, scale * sizes);
  }
  return residual / size;
}
