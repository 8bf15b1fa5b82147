/* eslint-disable @typescript-eslint/no-extraneous-class -- TypeScript parses @inline only on methods. */
// The factors' entries are of type T, f32 or f64. The arithmetic is in double precision either way, so rounded factors
// still make a linear operator, and a symmetric one of a symmetric matrix, as Krylov methods need.
import { indexAt, sumOfLanes } from '../shared/lanes';

class Block {
  @inline static entry<T>(block: usize, i: usize, j: usize): f64 {
    return <f64>load<T>(block + (4 * j + i) * sizeof<T>());
  }

  /** Entries k and k + 1, times x. */
  @inline static times<T>(block: usize, k: usize, x: v128): v128 {
    const at = block + k * sizeof<T>();
    return f64x2.mul(sizeof<T>() == 8 ? v128.load(at) : f64x2.promote_low_f32x4(v128.load64_zero(at)), x);
  }

  /** Rows i and i + 1, times the vector whose entries fill x0 to x3. */
  @inline static rows<T>(block: usize, i: usize, x0: v128, x1: v128, x2: v128, x3: v128): v128 {
    const left = f64x2.add(Block.times<T>(block, i, x0), Block.times<T>(block, i + 4, x1));
    return f64x2.add(f64x2.add(left, Block.times<T>(block, i + 8, x2)), Block.times<T>(block, i + 12, x3));
  }

  /** Adds column j times the vector (low, high) to the lanes of `sum`. */
  @inline static column<T>(sum: v128, block: usize, j: usize, low: v128, high: v128): v128 {
    return f64x2.add(f64x2.add(sum, Block.times<T>(block, 4 * j + 2, high)), Block.times<T>(block, 4 * j, low));
  }
}

/** x ← L⁻¹ x */
function forward<T>(strips: usize, first: usize, values: usize, x: usize): void {
  const size = 16 * sizeof<T>();
  for (let k: usize = 0, l = values; k < strips; k++, x += 32) {
    const s0 = load<f64>(x) * Block.entry<T>(l, 0, 0);
    const s1 = (load<f64>(x, 8) - Block.entry<T>(l, 1, 0) * s0) * Block.entry<T>(l, 1, 1);
    let s2 = load<f64>(x, 16) - Block.entry<T>(l, 2, 0) * s0;
    s2 = (s2 - Block.entry<T>(l, 2, 1) * s1) * Block.entry<T>(l, 2, 2);
    let s3 = load<f64>(x, 24) - Block.entry<T>(l, 3, 0) * s0 - Block.entry<T>(l, 3, 1) * s1;
    s3 = (s3 - Block.entry<T>(l, 3, 2) * s2) * Block.entry<T>(l, 3, 3);
    store<f64>(x, s0);
    store<f64>(x, s1, 8);
    store<f64>(x, s2, 16);
    store<f64>(x, s3, 24);
    const x0 = f64x2.splat(s0),
      x1 = f64x2.splat(s1),
      x2 = f64x2.splat(s2),
      x3 = f64x2.splat(s3);
    const end = values + indexAt(first, k + 1) * size;
    l += size;
    for (let y = x + 32; l < end; l += size, y += 32) {
      v128.store(y, f64x2.sub(v128.load(y), Block.rows<T>(l, 0, x0, x1, x2, x3)));
      v128.store(y, f64x2.sub(v128.load(y, 16), Block.rows<T>(l, 2, x0, x1, x2, x3)), 16);
    }
  }
}

/** x ← L⁻ᵀ x. It reads downward in memory, and so comes last to the unknowns that it has just found. */
function backward<T>(strips: usize, first: usize, values: usize, x: usize): void {
  const size = 16 * sizeof<T>();
  for (let k = strips; k-- > 0;) {
    const own = x + 32 * k,
      l = values + indexAt(first, k) * size,
      below = indexAt(first, k + 1) - indexAt(first, k) - 1;
    let c0 = f64x2.splat(0),
      c1 = c0,
      c2 = c0,
      c3 = c0;
    for (let block = l + below * size, y = own + 32 * below; block > l; block -= size, y -= 32) {
      const low = v128.load(y),
        high = v128.load(y, 16);
      c0 = Block.column<T>(c0, block, 0, low, high);
      c1 = Block.column<T>(c1, block, 1, low, high);
      c2 = Block.column<T>(c2, block, 2, low, high);
      c3 = Block.column<T>(c3, block, 3, low, high);
    }
    const s3 = (load<f64>(own, 24) - sumOfLanes(c3)) * Block.entry<T>(l, 3, 3);
    const s2 = (load<f64>(own, 16) - sumOfLanes(c2) - Block.entry<T>(l, 3, 2) * s3) * Block.entry<T>(l, 2, 2);
    let s1 = load<f64>(own, 8) - sumOfLanes(c1) - Block.entry<T>(l, 3, 1) * s3;
    s1 = (s1 - Block.entry<T>(l, 2, 1) * s2) * Block.entry<T>(l, 1, 1);
    let s0 = load<f64>(own) - sumOfLanes(c0) - Block.entry<T>(l, 3, 0) * s3 - Block.entry<T>(l, 2, 0) * s2;
    s0 = (s0 - Block.entry<T>(l, 1, 0) * s1) * Block.entry<T>(l, 0, 0);
    // In pairs, since the next strip loads pairs, and a load cannot take its value from two pending stores.
    v128.store(own, f64x2.replace_lane(f64x2.splat(s0), 1, s1));
    v128.store(own, f64x2.replace_lane(f64x2.splat(s2), 1, s3), 16);
  }
}

/** y = (L U)⁻¹ b, given L and Uᵀ; y may be b. The work space x holds n + 3 numbers. */
export function substituteEnvelope(
  n: usize,
  order: usize,
  first: usize,
  single: bool,
  lower: usize,
  upper: usize,
  b: usize,
  y: usize,
  x: usize,
): void {
  const strips = (n + 3) >> 2;
  for (let k: usize = 0; k < n; k++) store<f64>(x + (k << 3), load<f64>(b + (indexAt(order, k) << 3)));
  for (let k = n; k & 3; k++) store<f64>(x + (k << 3), 0);
  if (single) {
    forward<f32>(strips, first, lower, x);
    backward<f32>(strips, first, upper, x);
  } else {
    forward<f64>(strips, first, lower, x);
    backward<f64>(strips, first, upper, x);
  }
  for (let k: usize = 0; k < n; k++) store<f64>(y + (indexAt(order, k) << 3), load<f64>(x + (k << 3)));
}
