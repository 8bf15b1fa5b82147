const TWO_OVER_ROOT_PI = 2 / Math.sqrt(Math.PI);

/** erf x = 2/√π Σ (−1)ⁿ x²ⁿ⁺¹ / (n! (2n + 1)), nested. For |x| < 1 the twentieth term is below round-off. */
function series(x: number): number {
  let sum = 0;
  for (let n = 19; n > 0; n--) sum = ((-x * x) / n) * (1 / (2 * n + 1) + sum);
  return TWO_OVER_ROOT_PI * (x + x * sum);
}

/** erfc x = 2x/√π exp(−x²) / (2x² + 1 − 1·2 / (2x² + 5 − 3·4 / (2x² + 9 − …))), for x ≥ 1. */
function continuedFraction(x: number): number {
  if (x > 28) return 0;
  const s = 2 * x * x + 1;
  let tail = 0;
  for (let n = Math.ceil(6 + 110 / (x * x)); n > 0; n--) tail = (2 * n * (2 * n - 1)) / (s + 4 * n - tail);
  // The square of a single-precision number is exact, so the exponential does not magnify the rounding of x².
  const head = Math.fround(x);
  return ((TWO_OVER_ROOT_PI * x) / (s - tail)) * Math.exp((head - x) * (head + x)) * Math.exp(-head * head);
}

/** The error function, to a few units in the last place. */
export function erf(x: number): number {
  return Math.abs(x) < 1 ? series(x) : Math.sign(x) * (1 - continuedFraction(Math.abs(x)));
}

/** 1 − erf x, without the cancellation. */
export function erfc(x: number): number {
  return x >= 1 ? continuedFraction(x) : 1 - erf(x);
}
