const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** Points of the scan that brackets the minimum, in case there are several dips. */
const SCAN = 8;

export interface Minimum {
  readonly at: number[];
  readonly value: number;
}

/** A coarse scan, then golden sections. It needs no derivative, and a maximum of smooth functions has none at its best. */
function alongLine(f: (x: number) => Minimum, min: number, max: number, tolerance: number): Minimum {
  const step = (max - min) / SCAN;
  const scan = Array.from({ length: SCAN + 1 }, (_, i) => f(min + i * step));
  const lowest = scan.reduce((best, { value }, i) => (value < scan[best].value ? i : best), 0);
  let low = min + Math.max(lowest - 1, 0) * step;
  let high = min + Math.min(lowest + 1, SCAN) * step;
  let left = f(high - GOLDEN * (high - low));
  let right = f(low + GOLDEN * (high - low));
  while (high - low > tolerance) {
    if (left.value <= right.value) {
      [high, right] = [low + GOLDEN * (high - low), left];
      left = f(high - GOLDEN * (high - low));
    } else {
      [low, left] = [high - GOLDEN * (high - low), right];
      right = f(low + GOLDEN * (high - low));
    }
  }
  return [left, right].reduce((best, other) => (other.value < best.value ? other : best), scan[lowest]);
}

/**
 * Minimizes a function of a few variables over a box, by nesting line searches. Unlike a simplex or coordinate search
 * it cannot stall on the ridges of a min-max problem, but each variable multiplies the work by about twenty.
 */
export function minimize(
  f: (x: readonly number[]) => number,
  box: readonly { readonly min: number; readonly max: number }[],
  tolerance: number,
): Minimum {
  function over(fixed: number[]): Minimum {
    if (fixed.length === box.length) {
      const value = f(fixed);
      return { at: fixed, value: Number.isNaN(value) ? Infinity : value };
    }
    const { min, max } = box[fixed.length];
    return alongLine((x) => over([...fixed, x]), min, max, tolerance);
  }
  return over([]);
}
