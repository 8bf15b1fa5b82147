const MOST_STEPS = 200;

/**
 * A root of a continuous function between two points where its values differ in sign, to rounding. It is false position
 * with the Illinois rule, which needs no derivative and is exact in a step on a linear piece.
 */
export function rootBetween(f: (x: number) => number, a: number, fa: number, b: number, fb: number): number {
  const noise = Number.EPSILON * Math.min(Math.abs(fa), Math.abs(fb));
  const width = Number.EPSILON * (Math.abs(a) + Math.abs(b));
  for (let step = 1; step <= MOST_STEPS && Math.abs(b - a) > width && Math.abs(fb) > noise; step++) {
    // Flat pieces would stall it, so now and then the bracket is halved.
    const x = step % 6 === 0 ? (a + b) / 2 : b - (fb * (b - a)) / (fb - fa);
    if (x === b && step % 6 !== 0) break;
    const fx = f(x);
    if (fx > 0 === fb > 0) fa /= 2;
    else {
      a = b;
      fa = fb;
    }
    b = x;
    fb = fx;
  }
  return b;
}
