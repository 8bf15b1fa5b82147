// Vector kernels. `n` counts numbers, so a complex vector of m entries has n = 2 m. Addresses are 8-byte aligned.
import { addProduct, indexAt, sumOfLanes, swapLanes, timesI } from './shared/lanes';

// Bytes of the shared vector that stay in the first-level cache while a basis streams past.
const BLOCK: usize = 16384;

/** x = 0 */
export function zero(n: usize, x: usize): void {
  const end = (n & ~1) << 3;
  for (let i: usize = 0; i < end; i += 16) v128.store(x + i, f64x2.splat(0));
  if (n & 1) store<f64>(x + end, 0);
}

/** y = a x */
export function scale(n: usize, a: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(a);
  const end = (n & ~1) << 3;
  for (let i: usize = 0; i < end; i += 16) v128.store(y + i, f64x2.mul(factor, v128.load(x + i)));
  if (n & 1) store<f64>(y + end, a * load<f64>(x + end));
}

/** y += a x */
export function axpy(n: usize, a: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(a);
  const end = (n & ~1) << 3;
  for (let i: usize = 0; i < end; i += 16) v128.store(y + i, addProduct(v128.load(y + i), factor, v128.load(x + i)));
  if (n & 1) store<f64>(y + end, load<f64>(y + end) + a * load<f64>(x + end));
}

/** y = a x + b y */
export function axpby(n: usize, a: f64, x: usize, b: f64, y: usize): void {
  const ofX = f64x2.splat(a);
  const ofY = f64x2.splat(b);
  const end = (n & ~1) << 3;
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(y + i, addProduct(f64x2.mul(ofY, v128.load(y + i)), ofX, v128.load(x + i)));
  }
  if (n & 1) store<f64>(y + end, b * load<f64>(y + end) + a * load<f64>(x + end));
}

/** y = d ∘ x */
export function pointwise(n: usize, d: usize, x: usize, y: usize): void {
  const end = (n & ~1) << 3;
  for (let i: usize = 0; i < end; i += 16) v128.store(y + i, f64x2.mul(v128.load(d + i), v128.load(x + i)));
  if (n & 1) store<f64>(y + end, load<f64>(d + end) * load<f64>(x + end));
}

/** xᵀ y */
export function dot(n: usize, x: usize, y: usize): f64 {
  let s0 = f64x2.splat(0);
  let s1 = s0;
  let s2 = s0;
  let s3 = s0;
  let i: usize = 0;
  for (const end = (n & ~7) << 3; i < end; i += 64) {
    s0 = addProduct(s0, v128.load(x + i), v128.load(y + i));
    s1 = addProduct(s1, v128.load(x + i, 16), v128.load(y + i, 16));
    s2 = addProduct(s2, v128.load(x + i, 32), v128.load(y + i, 32));
    s3 = addProduct(s3, v128.load(x + i, 48), v128.load(y + i, 48));
  }
  let sum = sumOfLanes(f64x2.add(f64x2.add(s0, s1), f64x2.add(s2, s3)));
  for (; i < n << 3; i += 8) sum += load<f64>(x + i) * load<f64>(y + i);
  return sum;
}

/** x += a p and r −= a q in one pass. Returns rᵀ r. */
export function descend(n: usize, a: f64, p: usize, q: usize, x: usize, r: usize): f64 {
  const factor = f64x2.splat(a);
  const end = (n & ~1) << 3;
  let squares = f64x2.splat(0);
  for (let i: usize = 0; i < end; i += 16) {
    v128.store(x + i, addProduct(v128.load(x + i), factor, v128.load(p + i)));
    const residual = f64x2.sub(v128.load(r + i), f64x2.mul(factor, v128.load(q + i)));
    v128.store(r + i, residual);
    squares = addProduct(squares, residual, residual);
  }
  if (!(n & 1)) return sumOfLanes(squares);
  store<f64>(x + end, load<f64>(x + end) + a * load<f64>(p + end));
  const last = load<f64>(r + end) - a * load<f64>(q + end);
  store<f64>(r + end, last);
  return sumOfLanes(squares) + last * last;
}

function accumulate(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

/** out[k] = vₖᵀ w for the `count` vectors whose addresses are in `list`, reading w from memory once. */
export function dots(n: usize, count: usize, list: usize, w: usize, out: usize): void {
  zero(count, out);
  const end = (n & ~1) << 3;
  for (let from: usize = 0; from < end; from += BLOCK) {
    const to = min(from + BLOCK, end);
    let k: usize = 0;
    for (; k + 4 <= count; k += 4) {
      const v0 = indexAt(list, k);
      const v1 = indexAt(list, k + 1);
      const v2 = indexAt(list, k + 2);
      const v3 = indexAt(list, k + 3);
      let s0 = f64x2.splat(0);
      let s1 = s0;
      let s2 = s0;
      let s3 = s0;
      for (let i = from; i < to; i += 16) {
        const shared = v128.load(w + i);
        s0 = addProduct(s0, shared, v128.load(v0 + i));
        s1 = addProduct(s1, shared, v128.load(v1 + i));
        s2 = addProduct(s2, shared, v128.load(v2 + i));
        s3 = addProduct(s3, shared, v128.load(v3 + i));
      }
      accumulate(out + (k << 3), sumOfLanes(s0));
      accumulate(out + (k << 3) + 8, sumOfLanes(s1));
      accumulate(out + (k << 3) + 16, sumOfLanes(s2));
      accumulate(out + (k << 3) + 24, sumOfLanes(s3));
    }
    for (; k < count; k++) accumulate(out + (k << 3), dot((to - from) >> 3, indexAt(list, k) + from, w + from));
  }
  if (!(n & 1)) return;
  for (let k: usize = 0; k < count; k++) {
    accumulate(out + (k << 3), load<f64>(indexAt(list, k) + end) * load<f64>(w + end));
  }
}

/** out[k] = vₖᴴ w */
export function complexDots(n: usize, count: usize, list: usize, w: usize, out: usize): void {
  zero(count << 1, out);
  for (let from: usize = 0; from < n << 3; from += BLOCK) {
    const to = min(from + BLOCK, n << 3);
    for (let k: usize = 0; k < count; k++) {
      const v = indexAt(list, k);
      let straight = f64x2.splat(0);
      let crossed = straight;
      for (let i = from; i < to; i += 16) {
        const entry = v128.load(v + i);
        const shared = v128.load(w + i);
        straight = addProduct(straight, entry, shared);
        crossed = addProduct(crossed, entry, swapLanes(shared));
      }
      accumulate(out + (k << 4), sumOfLanes(straight));
      accumulate(out + (k << 4) + 8, f64x2.extract_lane(crossed, 0) - f64x2.extract_lane(crossed, 1));
    }
  }
}

/** w += a Σ c[k] vₖ, reading and writing w in memory once. */
export function combine(n: usize, count: usize, list: usize, a: f64, c: usize, w: usize): void {
  const end = (n & ~1) << 3;
  for (let from: usize = 0; from < end; from += BLOCK) {
    const to = min(from + BLOCK, end);
    let k: usize = 0;
    for (; k + 4 <= count; k += 4) {
      const v0 = indexAt(list, k);
      const v1 = indexAt(list, k + 1);
      const v2 = indexAt(list, k + 2);
      const v3 = indexAt(list, k + 3);
      const c0 = f64x2.splat(a * load<f64>(c + (k << 3)));
      const c1 = f64x2.splat(a * load<f64>(c + (k << 3), 8));
      const c2 = f64x2.splat(a * load<f64>(c + (k << 3), 16));
      const c3 = f64x2.splat(a * load<f64>(c + (k << 3), 24));
      for (let i = from; i < to; i += 16) {
        const half = addProduct(addProduct(v128.load(w + i), c0, v128.load(v0 + i)), c1, v128.load(v1 + i));
        v128.store(w + i, addProduct(addProduct(half, c2, v128.load(v2 + i)), c3, v128.load(v3 + i)));
      }
    }
    for (; k < count; k++) axpy((to - from) >> 3, a * load<f64>(c + (k << 3)), indexAt(list, k) + from, w + from);
  }
  if (!(n & 1)) return;
  for (let k: usize = 0; k < count; k++) {
    accumulate(w + end, a * load<f64>(c + (k << 3)) * load<f64>(indexAt(list, k) + end));
  }
}

/** w += a Σ c[k] vₖ, for complex c[k] and real a. */
export function complexCombine(n: usize, count: usize, list: usize, a: f64, c: usize, w: usize): void {
  for (let from: usize = 0; from < n << 3; from += BLOCK) {
    const to = min(from + BLOCK, n << 3);
    for (let k: usize = 0; k < count; k++) {
      const v = indexAt(list, k);
      const re = f64x2.splat(a * load<f64>(c + (k << 4)));
      const im = inline.always(timesI(f64x2.splat(a * load<f64>(c + (k << 4), 8))));
      for (let i = from; i < to; i += 16) {
        const entry = v128.load(v + i);
        v128.store(w + i, addProduct(addProduct(v128.load(w + i), re, entry), im, swapLanes(entry)));
      }
    }
  }
}

/** y[k] = x[index[k]], for `count` indices below `size`. Returns how many it got through. */
export function gather(count: usize, index: usize, size: usize, complex: bool, x: usize, y: usize): usize {
  for (let k: usize = 0; k < count; k++) {
    const j = indexAt(index, k);
    if (j >= size) return k;
    if (complex) v128.store(y + (k << 4), v128.load(x + (j << 4)));
    else store<f64>(y + (k << 3), load<f64>(x + (j << 3)));
  }
  return count;
}

/** y[index[k]] += x[k], for `count` indices below `size`. Returns how many it got through. */
export function scatterAdd(count: usize, index: usize, size: usize, complex: bool, x: usize, y: usize): usize {
  for (let k: usize = 0; k < count; k++) {
    const j = indexAt(index, k);
    if (j >= size) return k;
    if (complex) v128.store(y + (j << 4), f64x2.add(v128.load(y + (j << 4)), v128.load(x + (k << 4))));
    else accumulate(y + (j << 3), load<f64>(x + (k << 3)));
  }
  return count;
}
