// A complex number fills one SIMD register: the real part in lane 0, the imaginary part in lane 1.

export function sumOfLanes(v: v128): f64 {
  return f64x2.extract_lane(v, 0) + f64x2.extract_lane(v, 1);
}

export function swapLanes(v: v128): v128 {
  return v128.shuffle<f64>(v, v, 1, 0);
}

/** i z */
export function timesI(z: v128): v128 {
  return f64x2.mul(swapLanes(z), f64x2(-1, 1));
}

/** sum + a b, lane by lane. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** The complex number at `address`, times z. */
export function complexProduct(address: usize, z: v128): v128 {
  return addProduct(f64x2.mul(v128.load64_splat(address), z), v128.load64_splat(address, 8), inline.always(timesI(z)));
}

export { indexAt } from '@schwarzkit/config/assembly/arrays';
