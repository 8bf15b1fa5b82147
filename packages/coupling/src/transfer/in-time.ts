import type { TimeGrid } from '../participants/participant.js';

/** For each sample of one grid, the weight of each sample of another. */
export type TimeTransfer = readonly ReadonlyMap<number, number>[];

type Weights = Map<number, number>;

function accumulate(sum: Weights, terms: ReadonlyMap<number, number>, factor: number): Weights {
  for (const [key, weight] of terms) sum.set(key, (sum.get(key) ?? 0) + factor * weight);
  return sum;
}

function sameGrid(a: TimeGrid, b: TimeGrid): boolean {
  return (
    a.steps.length === b.steps.length &&
    Array.from(a.steps).every((time, n) => time === b.steps[n]) &&
    JSON.stringify(a.samples) === JSON.stringify(b.samples)
  );
}

/** The value and the derivative at t of each Lagrange polynomial on these nodes. */
function lagrangeAt(nodes: readonly number[], t: number): { value: number; slope: number }[] {
  return nodes.map((own, i) =>
    nodes.reduce(
      ({ value, slope }, other, j) =>
        i === j
          ? { value, slope }
          : { value: (value * (t - other)) / (own - other), slope: (slope * (t - other) + value) / (own - other) },
      { value: 1, slope: 0 },
    ),
  );
}

/**
 * The integral from the start of step n up to t, or its derivative, as weights on the steps' means. It interpolates
 * the exact integrals at the ends of the nearest steps, so it keeps each step's own.
 */
function reconstruct({ steps, order }: TimeGrid, n: number, t: number, which: 'value' | 'slope'): Weights {
  const count = Math.min(order === 1 ? 1 : 3, steps.length - 1);
  const first = Math.max(0, Math.min(n - (count >> 1), steps.length - 1 - count));
  const basis = lagrangeAt(Array.from(steps).slice(first, first + count + 1), t);
  const weights: Weights = new Map();
  for (let m = first; m < first + count; m++) {
    const later = basis.slice(m - first + 1).reduce((sum, polynomial) => sum + polynomial[which], 0);
    weights.set(m, (steps[m + 1] - steps[m]) * (later - (which === 'value' && m < n ? 1 : 0)));
  }
  return weights;
}

/**
 * Takes data from one time grid to another over the same window. Their integral, by each grid's own weights, is kept.
 * Undefined where the grids are the same.
 */
export function transferInTime(from: TimeGrid, to: TimeGrid): TimeTransfer | undefined {
  if (sameGrid(from, to)) return undefined;
  const last = from.steps.length - 2;
  const rows: Weights[] = [];
  for (let step = 0, n = 0; step + 1 < to.steps.length; step++) {
    const [start, end] = [to.steps[step], to.steps[step + 1]];
    while (n < last && from.steps[n + 1] <= start) n++;
    const defect = accumulate(new Map(), reconstruct(from, n, start, 'value'), -1 / (end - start));
    for (let m = n; m <= last && from.steps[m] < end; m++) {
      accumulate(defect, reconstruct(from, m, Math.min(end, from.steps[m + 1]), 'value'), 1 / (end - start));
    }
    const values = to.samples.map(({ at, weight }) => {
      const time = start + at * (end - start);
      let m = n;
      while (m < last && from.steps[m + 1] < time) m++;
      const value = reconstruct(from, m, time, 'slope');
      accumulate(defect, value, -weight);
      return value;
    });
    for (const value of values) {
      const means = [...accumulate(value, defect, 1)];
      const stages = from.samples.length;
      rows.push(new Map(means.flatMap(([m, w]) => from.samples.map(({ weight }, s) => [stages * m + s, w * weight]))));
    }
  }
  return rows;
}
