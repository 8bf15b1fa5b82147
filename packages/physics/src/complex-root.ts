import type { Complex } from '@schwarzkit/core';

/** The square root whose real part is not negative. That of a negative number is −i|…|, as for an outgoing wave. */
export function complexRoot(re: number, im: number): Complex {
  const larger = Math.sqrt((Math.hypot(re, im) + Math.abs(re)) / 2);
  const smaller = larger && Math.abs(im) / (2 * larger);
  const sign = im > 0 ? 1 : -1;
  return re >= 0 ? { re: larger, im: sign * smaller + 0 } : { re: smaller, im: sign * larger };
}
