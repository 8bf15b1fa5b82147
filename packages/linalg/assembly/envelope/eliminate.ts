// A = L U without pivoting, strip by strip from the left. L and U share the roots of the pivots, so that L and Uᵀ obey
// the same formulas with their roles exchanged, and are one triangle if A is symmetric. Diagonals hold reciprocals.
import { indexAt } from '../shared/lanes';
import { BLOCK } from './layout';

function less(c: v128, a: v128, b: v128): v128 {
  return f64x2.sub(c, f64x2.mul(a, b));
}

/** Block (i, j) of X, at c, loses Σ Xᵢₖ Yⱼₖᵀ over the strips from k up to j. */
function update(c: usize, first: usize, x: usize, y: usize, i: usize, j: usize, k: usize): void {
  let p0 = v128.load(c),
    q0 = v128.load(c, 16),
    p1 = v128.load(c, 32),
    q1 = v128.load(c, 48),
    p2 = v128.load(c, 64),
    q2 = v128.load(c, 80),
    p3 = v128.load(c, 96),
    q3 = v128.load(c, 112);
  x += i * BLOCK;
  y += j * BLOCK;
  for (; k < j; k++) {
    const origin = (indexAt(first, k) - k) * BLOCK;
    for (let a = x + origin, b = y + origin, end = a + BLOCK; a != end; a += 32, b += 32) {
      const low = v128.load(a),
        high = v128.load(a, 16);
      let factor = v128.load64_splat(b);
      p0 = less(p0, low, factor);
      q0 = less(q0, high, factor);
      factor = v128.load64_splat(b, 8);
      p1 = less(p1, low, factor);
      q1 = less(q1, high, factor);
      factor = v128.load64_splat(b, 16);
      p2 = less(p2, low, factor);
      q2 = less(q2, high, factor);
      factor = v128.load64_splat(b, 24);
      p3 = less(p3, low, factor);
      q3 = less(q3, high, factor);
    }
  }
  v128.store(c, p0);
  v128.store(c, q0, 16);
  v128.store(c, p1, 32);
  v128.store(c, q1, 48);
  v128.store(c, p2, 64);
  v128.store(c, q2, 80);
  v128.store(c, p3, 96);
  v128.store(c, q3, 112);
}

/** Two rows of a block, at c, times D⁻ᵀ for the finished diagonal block D. */
function divide(c: usize, d: usize): void {
  const x0 = f64x2.mul(v128.load(c), v128.load64_splat(d));
  const x1 = f64x2.mul(less(v128.load(c, 32), x0, v128.load64_splat(d, 8)), v128.load64_splat(d, 40));
  let x2 = less(v128.load(c, 64), x0, v128.load64_splat(d, 16));
  x2 = f64x2.mul(less(x2, x1, v128.load64_splat(d, 48)), v128.load64_splat(d, 80));
  let x3 = less(v128.load(c, 96), x0, v128.load64_splat(d, 24));
  x3 = less(less(x3, x1, v128.load64_splat(d, 56)), x2, v128.load64_splat(d, 88));
  v128.store(c, x0);
  v128.store(c, x1, 32);
  v128.store(c, x2, 64);
  v128.store(c, f64x2.mul(x3, v128.load64_splat(d, 120)), 96);
}

/** Finishes column j of the diagonal block X, given the reciprocal root of its pivot. */
function finishColumn(x: usize, j: usize, reciprocal: f64): void {
  const column = x + 32 * j;
  store<f64>(column + 8 * j, reciprocal);
  for (let i = j + 1; i < 4; i++) store<f64>(column + 8 * i, load<f64>(column + 8 * i) * reciprocal);
}

/** Column j of the diagonal block X loses the share of the columns before it. */
function updateColumn(x: usize, y: usize, j: usize): void {
  for (let i = j; i < 4; i++) {
    let entry = load<f64>(x + 32 * j + 8 * i);
    for (let k: usize = 0; k < j; k++) entry -= load<f64>(x + 32 * k + 8 * i) * load<f64>(y + 32 * k + 8 * j);
    store<f64>(x + 32 * j + 8 * i, entry);
  }
}

function factorizeDiagonal(l: usize, u: usize): bool {
  for (let j: usize = 0; j < 4; j++) {
    updateColumn(l, u, j);
    if (u != l) updateColumn(u, l, j);
    const pivot = load<f64>(l + 40 * j);
    if (!(pivot > 0)) return false;
    const reciprocal = 1 / sqrt(pivot);
    finishColumn(l, j, reciprocal);
    if (u != l) finishColumn(u, j, reciprocal);
  }
  return true;
}

/** Factorizes in place. False if a pivot is not positive. */
export function eliminateEnvelope(n: usize, first: usize, lower: usize, upper: usize): bool {
  for (let j: usize = 0, strips = (n + 3) >> 2, leftmost: usize = 0; j < strips; j++) {
    const diagonal = indexAt(first, j) * BLOCK,
      end = indexAt(first, j + 1) * BLOCK;
    for (let at = diagonal, i = j, k = leftmost; at < end; at += BLOCK, i++) {
      // Strip k is the first that reaches block row i.
      while (k + indexAt(first, k + 1) - indexAt(first, k) <= i) k++;
      update(lower + at, first, lower, upper, i, j, k);
      if (upper != lower) update(upper + at, first, upper, lower, i, j, k);
      if (i == j) leftmost = k;
    }
    if (!factorizeDiagonal(lower + diagonal, upper + diagonal)) return false;
    for (let at = diagonal + BLOCK; at < end; at += BLOCK) {
      divide(lower + at, upper + diagonal);
      divide(lower + at + 16, upper + diagonal);
      if (upper == lower) continue;
      divide(upper + at, lower + diagonal);
      divide(upper + at + 16, lower + diagonal);
    }
  }
  return true;
}
