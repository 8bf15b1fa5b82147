/* eslint-disable @typescript-eslint/no-extraneous-class -- TypeScript parses @inline only on methods. */
// Substitution with a unit lower triangle that is stored as one stream, so that each sweep reads memory in order.
//
// The triangle is cut into strips of one to four columns with the same rows. A strip holds its own strict triangle by
// rows, then the rows below in groups that fill a register (two real rows or one complex), a register for each column.
// An odd real row is paired with zeros, whose index is that of a spare entry at the end of the vector.
// The table has two integers a strip: 4 · groups + width − 1, and where its row indices start.
import { Scalar } from './scalar';

export class Strip {
  @inline static triangleBytes<T>(width: usize): usize {
    return Scalar.bytes<T>((width * (width - 1)) >> 1);
  }

  @inline static indexBytes<T>(groups: usize): usize {
    return groups * (64 / sizeof<T>());
  }

  /** `width` is a constant at each call, so its tests vanish. `own` is the address of the strip's unknowns in x. */
  @inline static forward<T>(width: usize, l: usize, index: usize, end: usize, own: usize, x: usize): void {
    const size = sizeof<T>();
    const x0 = Scalar.load<T>(own);
    let x1 = x0,
      x2 = x0,
      x3 = x0;
    if (width > 1) {
      x1 = Scalar.less<T>(Scalar.load<T>(own + size), Scalar.load<T>(l), x0);
      Scalar.store<T>(own + size, x1);
    }
    if (width > 2) {
      x2 = Scalar.less<T>(Scalar.load<T>(own + 2 * size), Scalar.load<T>(l + size), x0);
      x2 = Scalar.less<T>(x2, Scalar.load<T>(l + 2 * size), x1);
      Scalar.store<T>(own + 2 * size, x2);
    }
    if (width > 3) {
      x3 = Scalar.less<T>(Scalar.load<T>(own + 3 * size), Scalar.load<T>(l + 3 * size), x0);
      x3 = Scalar.less<T>(x3, Scalar.load<T>(l + 4 * size), x1);
      x3 = Scalar.less<T>(x3, Scalar.load<T>(l + 5 * size), x2);
      Scalar.store<T>(own + 3 * size, x3);
    }
    for (l += Strip.triangleBytes<T>(width); index < end; index += Strip.indexBytes<T>(1), l += 16 * width) {
      let sum = Scalar.times<T>(v128.load(l), x0);
      if (width > 1) sum = f64x2.add(sum, Scalar.times<T>(v128.load(l, 16), x1));
      if (width > 2) sum = f64x2.add(sum, Scalar.times<T>(v128.load(l, 32), x2));
      if (width > 3) sum = f64x2.add(sum, Scalar.times<T>(v128.load(l, 48), x3));
      const p = x + Scalar.bytes<T>(load<u32>(index));
      if (size == 16) v128.store(p, f64x2.sub(v128.load(p), sum));
      else {
        const q = x + Scalar.bytes<T>(load<u32>(index, 4));
        store<f64>(p, load<f64>(p) - f64x2.extract_lane(sum, 0));
        store<f64>(q, load<f64>(q) - f64x2.extract_lane(sum, 1));
      }
    }
  }

  /** The transpose of `forward`. It reads downward in memory from l, the end of the strip. */
  @inline static backward<T>(width: usize, l: usize, index: usize, end: usize, own: usize, x: usize): void {
    const size = sizeof<T>();
    let x0 = f64x2.splat(0),
      x1 = x0,
      x2 = x0,
      x3 = x0;
    while (end > index) {
      end -= Strip.indexBytes<T>(1);
      l -= 16 * width;
      let known = Scalar.load<T>(x + Scalar.bytes<T>(load<u32>(end)));
      if (size == 8) known = v128.load64_lane(x + Scalar.bytes<T>(load<u32>(end, 4)), known, 1);
      x0 = Scalar.less<T>(x0, v128.load(l), known);
      if (width > 1) x1 = Scalar.less<T>(x1, v128.load(l, 16), known);
      if (width > 2) x2 = Scalar.less<T>(x2, v128.load(l, 32), known);
      if (width > 3) x3 = Scalar.less<T>(x3, v128.load(l, 48), known);
    }
    l -= Strip.triangleBytes<T>(width);
    x0 = f64x2.add(Scalar.load<T>(own), Scalar.sum<T>(x0));
    if (width > 1) x1 = f64x2.add(Scalar.load<T>(own + size), Scalar.sum<T>(x1));
    if (width > 2) x2 = f64x2.add(Scalar.load<T>(own + 2 * size), Scalar.sum<T>(x2));
    if (width > 3) {
      x3 = f64x2.add(Scalar.load<T>(own + 3 * size), Scalar.sum<T>(x3));
      Scalar.store<T>(own + 3 * size, x3);
      x2 = Scalar.less<T>(x2, Scalar.load<T>(l + 5 * size), x3);
      x1 = Scalar.less<T>(x1, Scalar.load<T>(l + 4 * size), x3);
      x0 = Scalar.less<T>(x0, Scalar.load<T>(l + 3 * size), x3);
    }
    if (width > 2) {
      Scalar.store<T>(own + 2 * size, x2);
      x1 = Scalar.less<T>(x1, Scalar.load<T>(l + 2 * size), x2);
      x0 = Scalar.less<T>(x0, Scalar.load<T>(l + size), x2);
    }
    if (width > 1) {
      Scalar.store<T>(own + size, x1);
      x0 = Scalar.less<T>(x0, Scalar.load<T>(l), x1);
    }
    Scalar.store<T>(own, x0);
  }
}

/** x ← L⁻¹ x. Returns the end of L's values. */
export function forward<T>(table: usize, strips: usize, l: usize, indices: usize, x: usize): usize {
  let own = x;
  for (const last = table + (strips << 3); table < last; table += 8) {
    const width: usize = (load<u32>(table) & 3) + 1,
      groups: usize = load<u32>(table) >> 2;
    const index = indices + (load<u32>(table, 4) << 2),
      end = index + Strip.indexBytes<T>(groups);
    if (width == 4) Strip.forward<T>(4, l, index, end, own, x);
    else if (width == 1) Strip.forward<T>(1, l, index, end, own, x);
    else if (width == 2) Strip.forward<T>(2, l, index, end, own, x);
    else Strip.forward<T>(3, l, index, end, own, x);
    l += Strip.triangleBytes<T>(width) + 16 * width * groups;
    own += Scalar.bytes<T>(width);
  }
  return l;
}

/** x ← L⁻ᵀ x, given the end of L's values. */
export function backward<T>(table: usize, strips: usize, l: usize, indices: usize, x: usize, n: usize): void {
  let own = x + Scalar.bytes<T>(n);
  for (let entry = table + (strips << 3); entry > table;) {
    entry -= 8;
    const width: usize = (load<u32>(entry) & 3) + 1,
      groups: usize = load<u32>(entry) >> 2;
    const index = indices + (load<u32>(entry, 4) << 2),
      end = index + Strip.indexBytes<T>(groups);
    own -= Scalar.bytes<T>(width);
    if (width == 4) Strip.backward<T>(4, l, index, end, own, x);
    else if (width == 1) Strip.backward<T>(1, l, index, end, own, x);
    else if (width == 2) Strip.backward<T>(2, l, index, end, own, x);
    else Strip.backward<T>(3, l, index, end, own, x);
    l -= Strip.triangleBytes<T>(width) + 16 * width * groups;
  }
}
