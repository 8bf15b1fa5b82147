/* eslint-disable @typescript-eslint/no-extraneous-class -- TypeScript parses @inline only on methods. */
/**
 * Arithmetic that lets one kernel serve both fields. The entry type T is f64 (real) or v128 (complex), and tests on
 * its size are settled at compile time. A register holds one complex entry or two real ones; a real scalar fills both.
 */
export class Scalar {
  /** The bytes that `count` entries take. */
  @inline static bytes<T>(count: usize): usize {
    return count << alignof<T>();
  }

  @inline static load<T>(at: usize): v128 {
    return sizeof<T>() == 16 ? v128.load(at) : v128.load64_splat(at);
  }

  @inline static store<T>(at: usize, a: v128): void {
    if (sizeof<T>() == 16) v128.store(at, a);
    else store<f64>(at, f64x2.extract_lane(a, 0));
  }

  @inline static swap<T>(p: usize, q: usize): void {
    const kept = load<T>(p);
    store<T>(p, load<T>(q));
    store<T>(q, kept);
  }

  @inline static conjugate(a: v128): v128 {
    return v128.xor(a, f64x2(0, -0.0));
  }

  @inline static conjugateIf<T>(wanted: bool, a: v128): v128 {
    if (sizeof<T>() == 8) return a;
    return wanted ? Scalar.conjugate(a) : a;
  }

  @inline static timesI(a: v128): v128 {
    return v128.xor(v128.shuffle<f64>(a, a, 1, 0), f64x2(-0.0, 0));
  }

  /** Cheapest when b is the factor that repeats. */
  @inline static times<T>(a: v128, b: v128): v128 {
    if (sizeof<T>() == 8) return f64x2.mul(a, b);
    return f64x2.add(
      f64x2.mul(a, v128.shuffle<f64>(b, b, 0, 0)),
      f64x2.mul(Scalar.timesI(a), v128.shuffle<f64>(b, b, 1, 1)),
    );
  }

  /** c − a b */
  @inline static less<T>(c: v128, a: v128, b: v128): v128 {
    return f64x2.sub(c, Scalar.times<T>(a, b));
  }

  /** |re| + |im|, which is within √2 of the modulus. */
  @inline static size<T>(a: v128): f64 {
    const re = abs(f64x2.extract_lane(a, 0));
    return sizeof<T>() == 16 ? re + abs(f64x2.extract_lane(a, 1)) : re;
  }

  @inline static inverse<T>(a: v128): v128 {
    if (sizeof<T>() == 8) return f64x2.div(f64x2.splat(1), a);
    const size = Scalar.size<T>(a);
    const unit = f64x2.div(a, f64x2.splat(size));
    return f64x2.div(Scalar.conjugate(unit), f64x2.splat(size * Scalar.size<T>(f64x2.mul(unit, unit))));
  }

  /** The sum of a register's entries, as a scalar. */
  @inline static sum<T>(a: v128): v128 {
    return sizeof<T>() == 16 ? a : f64x2.add(a, v128.shuffle<f64>(a, a, 1, 0));
  }
}

/** Entry i of an array of indices. */
export function indexAt(list: usize, i: usize): usize {
  return load<u32>(list + (i << 2));
}
