import type { Complex } from '@schwarzkit/core';

export function modulus({ re, im }: Complex): number {
  return Math.hypot(re, im);
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

/** a / b, without squaring b. */
export function over(a: Complex, b: Complex): Complex {
  const size = modulus(b);
  const { re, im } = times(a, { re: b.re / size, im: -b.im / size });
  return { re: re / size, im: im / size };
}

/** Entry k of an array with `width` numbers an entry. */
export function entryOf(values: ArrayLike<number>, k: number, width: number): Complex {
  return { re: values[width * k], im: width === 2 ? values[2 * k + 1] : 0 };
}
