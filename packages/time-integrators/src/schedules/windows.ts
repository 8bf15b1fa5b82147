import { checkInterval, checkPositive, demand, roundingOf } from '../checks.js';

/** Lengths that differ by less than this fraction are meant to be equal. */
const SLACK = 1e-9;

/** More intervals than this are taken for a slip in the units. */
const MOST_INTERVALS = 5e7;

export interface TimeWindowOptions {
  /** Default: zero. */
  readonly start?: number;
  readonly end: number;
  /** The length of a window that no stop cuts short. */
  readonly window: number;
  /** Times to hit, in any order. Those outside the run are ignored. */
  readonly stops?: readonly number[];
}

function checkLength(start: number, end: number, length: number, key: string): void {
  checkInterval(start, end);
  checkPositive(length, key);
  const least = Math.max((end - start) / MOST_INTERVALS, 4 * roundingOf(start, end));
  demand(length >= least, key, `at least ${least.toPrecision(2)} for a run from ${start} to ${end}`, length);
}

/**
 * The ends of the windows, ascending: the multiples of `window` from the start, the stops and the end. Of times that
 * differ only by rounding one is kept: the end before a stop, and a stop before a multiple.
 */
export function timeWindows({ start = 0, end, window, stops = [] }: TimeWindowOptions): number[] {
  checkLength(start, end, window, 'window');
  stops.forEach((stop, i) => demand(Number.isFinite(stop), `stops.${i}`, 'a finite time', stop));
  const slack = (time: number): number => SLACK * Math.min(window, time - start) + roundingOf(start, time);
  const fixed = [...stops.filter((stop) => stop > start + roundingOf(start, stop) && stop < end), end]
    .sort((a, b) => a - b)
    .filter((time, i, all) => i === all.length - 1 || all[i + 1] - time > slack(time));
  const ends: number[] = [];
  let count = 1;
  for (const stop of fixed) {
    for (let time; (time = start + count * window) <= stop + slack(stop); count++) {
      if (time < stop - slack(stop)) ends.push(time);
    }
    ends.push(stop);
  }
  return ends;
}

/** The boundaries, `start` and `end` included, of the fewest equal steps no longer than `step`, up to rounding. */
export function stepsIn(start: number, end: number, step: number): number[] {
  checkLength(start, end, step, 'step');
  // Either end of a window may have been moved to a stop.
  const count = Math.max(1, Math.ceil(((end - start) * (1 - 2 * SLACK) - 2 * roundingOf(start, end)) / step));
  return Array.from({ length: count + 1 }, (_, k) => (k === count ? end : start + ((end - start) * k) / count));
}
