import { numeral, numerals } from '../numerals.js';
import type { Axis } from './plot.js';

export interface Scale {
  /** How far along the axis a value lies, from 0 to 1. NaN if the axis cannot show it. */
  share(value: number): number;
  readonly ticks: readonly { readonly share: number; readonly text: string }[];
}

/** The least of 1, 2 and 5 times a power of ten that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10);
}

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step - 1e-9);
  return Array.from({ length: Math.floor(to / step + 1e-9) - first + 1 }, (_, k) => (first + k) * step);
}

/** About `count` round numbers in a range. */
export function roundValues(min: number, max: number, count: number, whole = false): number[] {
  return multiples(Math.max(roundStep(max / count - min / count), whole ? 1 : 0), min, max);
}

/** Between two exponents: powers of ten, or finer ticks where there are too few of those. */
function logValues(low: number, high: number, count: number): number[] {
  if (high - low < 0.8) return roundValues(10 ** low, 10 ** high, count - 1);
  if (high - low > count / 2.5) return roundValues(low, high, count + 1, true).map((power) => 10 ** power);
  return multiples(1, Math.floor(low), high)
    .flatMap((power) => [1, 2, 5].map((factor) => factor * 10 ** power))
    .filter((value) => low - 1e-9 <= Math.log10(value) && Math.log10(value) <= high + 1e-9);
}

/** Fits an axis to some data, with about `count` ticks, and `margin` of its length to spare at each end. */
export function scaleOf(axis: Axis, data: readonly ArrayLike<number>[], count: number, margin = 0): Scale {
  const { log, range, categories } = axis;
  const along = (value: number): number => (log ? Math.log10(value) : value);
  let [low, high, whole] = [Infinity, -Infinity, true];
  for (const values of range ? [range] : data) {
    for (let k = 0; k < values.length; k++) {
      const place = along(values[k]);
      if (!Number.isFinite(place)) continue;
      low = Math.min(low, place);
      high = Math.max(high, place);
      whole &&= Number.isInteger(place);
    }
  }
  if (low > high) [low, high] = [0, 1];
  const size = Math.max(-low, high);
  // What varies by round-off alone is drawn as constant.
  const isFlat = high - low <= Math.max(1e-13 * size, 1e-300);
  const spare = isFlat ? (log || size < 1e-290 ? 1 : size / 10) : range ? 0 : margin * high - margin * low;
  [low, high] = categories ? [-0.5, categories.length - 0.5] : [low - spare, high + spare];
  [low, high] = [Math.max(low, -Number.MAX_VALUE), Math.min(high, Number.MAX_VALUE)];

  // Halves, so that no difference overflows.
  const share = (value: number): number =>
    Number.isFinite(along(value)) ? (along(value) / 2 - low / 2) / (high / 2 - low / 2) : NaN;
  if (categories) return { share, ticks: categories.map((text, k) => ({ share: share(k), text })) };
  const values = log ? logValues(low, Math.min(high, 308), count) : roundValues(low, high, count, whole && !range);
  const powers = log && values.some((value) => value < 0.9e-3 || value > 1e5) && high - low > count / 2.5;
  const texts = powers
    ? values.map((value) => (value === 1 ? '1' : `1e${numeral(Math.round(Math.log10(value)))}`))
    : numerals(values);
  return { share, ticks: values.map((value, k) => ({ share: share(value), text: texts[k] })) };
}
