/** y += a x */
export function axpy(n: usize, a: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(a);
  const pairs = (n & ~1) << 3;
  for (let i: usize = 0; i < pairs; i += 16) {
    v128.store(y + i, f64x2.add(v128.load(y + i), f64x2.mul(factor, v128.load(x + i))));
  }
  if (n & 1) store<f64>(y + pairs, load<f64>(y + pairs) + a * load<f64>(x + pairs));
}
