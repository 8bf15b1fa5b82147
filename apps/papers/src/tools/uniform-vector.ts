/** Seeded numbers, uniform on (0, 1): the minimal standard generator of Park and Miller. */
export function uniformVector(length: number, seed = 1): Float64Array {
  const modulus = 2 ** 31 - 1;
  let state = seed;
  return Float64Array.from({ length }, () => (state = (state * 48271) % modulus) / modulus);
}
