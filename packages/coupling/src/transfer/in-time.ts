import type { TimeGrid } from '../participants/participant.js';

/** For each sample of one grid, the weight of each sample of another. */
export type TimeTransfer = readonly ReadonlyMap<number, number>[];

type Weights = Map<number, number>;

/** The most steps that the data on one are made from. */
export const STENCIL = 4;
/** The Gauss points of an interval, which integrate a parabola exactly. */
const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

function accumulate(sum: Weights, terms: ReadonlyMap<number, number>, factor: number): Weights {
  for (const [key, weight] of terms) sum.set(key, (sum.get(key) ?? 0) + factor * weight);
  return sum;
}

/** Whether data pass from one grid to the other as they are. */
export function sameGrid(a: TimeGrid, b: TimeGrid): boolean {
  if (a.steps.length !== b.steps.length || a.samples.length !== b.samples.length) return false;
  for (let n = 0; n < a.steps.length; n++) if (a.steps[n] !== b.steps[n]) return false;
  return a.samples.every(({ at, weight }, s) => at === b.samples[s].at && weight === b.samples[s].weight);
}

/** The time, as a fraction of the step, that the weighted sum of a step's samples stands for. */
const centroid = ({ samples }: TimeGrid): number => samples.reduce((sum, { at, weight }) => sum + at * weight, 0);

/** Whether that sum is the step's mean to second order. For a multistep scheme it is a value at one instant. */
const isQuadrature = (grid: TimeGrid): boolean => Math.abs(centroid(grid) - 0.5) < 1e-9;

/**
 * The parabola on step n that has that step's own sum, at t, as weights on the steps' sums. Its degree is less where
 * the steps are too few. Slopes are taken across three steps, to which data that alternate add nothing: Crank-Nicolson
 * does not damp those, and a slope between neighbours makes them grow.
 */
function parabolaAt(grid: TimeGrid, n: number, t: number): Weights {
  const { steps } = grid;
  const last = Math.min(Math.max(n + 1, STENCIL - 1), steps.length - 2);
  const weights: Weights = new Map([[n, 1]]);
  if (last === 0) return weights;

  // What step m's sum makes of τ and of τ², for τ = time − t.
  const first = (m: number): number => steps[m] + centroid(grid) * (steps[m + 1] - steps[m]) - t;
  const second = (m: number): number => first(m) ** 2 + (isQuadrature(grid) ? (steps[m + 1] - steps[m]) ** 2 / 12 : 0);
  function slopeUpTo(b: number): { weights: Weights; ofSquare: number } {
    const a = Math.max(0, b - 2);
    const run = first(b) - first(a);
    return { weights: new Map().set(a, -1 / run).set(b, 1 / run) as Weights, ofSquare: (second(b) - second(a)) / run };
  }
  const slope = slopeUpTo(last);
  accumulate(weights, slope.weights, -first(n));
  if (last === 1) return weights;
  const before = slopeUpTo(last - 1);
  const bend = (first(n) * slope.ofSquare - second(n)) / (slope.ofSquare - before.ofSquare);
  return accumulate(accumulate(weights, slope.weights, bend), before.weights, -bend);
}

/**
 * Whether to take the data as constant on each step. A multistep scheme gets no exact balance, so Λ times the error in a
 * trace leaks. In a first window of one step, where there is no slope to be had, the balance of constants loses less.
 */
function takesConstants(from: TimeGrid, to: TimeGrid, isFirst: boolean): boolean {
  const slopeless = isFirst && Math.min(from.steps.length, to.steps.length) === 2;
  return Math.min(from.order, to.order) === 1 || (slopeless && !(isQuadrature(from) && isQuadrature(to)));
}

/**
 * Takes data from one time grid to another over the same window. Undefined where the grids are the same.
 *
 * If either is of first order, the data are constant on each step (Gander, Halpern and Nataf, 2003), and otherwise
 * parabolas. Their integral, by each grid's own weights, is kept unless those meet a multistep scheme.
 * `earlier` has the starts of some steps before the window. The sender's samples are then counted from the first of those.
 */
export function transferInTime(
  from: TimeGrid,
  to: TimeGrid,
  earlier: readonly number[] = [],
): TimeTransfer | undefined {
  if (sameGrid(from, to)) return undefined;
  const constant = takesConstants(from, to, earlier.length === 0);
  const sender = { ...from, steps: [...earlier, ...Array.from(from.steps)] };
  const { steps } = sender;
  const valueAt = (n: number, t: number): Weights => (constant ? new Map([[n, 1]]) : parabolaAt(sender, n, t));
  const last = steps.length - 2;
  const rows: Weights[] = [];
  for (let step = 0, n = earlier.length; step + 1 < to.steps.length; step++) {
    const [start, end] = [to.steps[step], to.steps[step + 1]];
    while (n < last && steps[n + 1] <= start) n++;
    const values = to.samples.map(({ at }) => {
      const time = start + at * (end - start);
      let m = n;
      // An instant on the border of two steps belongs to the earlier, however the two grids were rounded.
      while (m < last && steps[m + 1] < time - 1e-9 * (end - start)) m++;
      return valueAt(m, time);
    });
    if (constant || isQuadrature(to)) {
      const defect: Weights = new Map();
      for (let m = n; m <= last && steps[m] < end; m++) {
        const [a, b] = [Math.max(start, steps[m]), Math.min(end, steps[m + 1])];
        for (const x of GAUSS) accumulate(defect, valueAt(m, a + x * (b - a)), (b - a) / (2 * (end - start)));
      }
      values.forEach((value, s) => accumulate(defect, value, -to.samples[s].weight));
      for (const value of values) accumulate(value, defect, 1);
    }
    const stages = from.samples.length;
    for (const value of values) {
      rows.push(
        new Map([...value].flatMap(([m, w]) => from.samples.map(({ weight }, s) => [stages * m + s, w * weight]))),
      );
    }
  }
  return rows;
}
