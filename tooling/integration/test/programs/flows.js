import { defaultRegistry, solveSystem } from '@schwarzkit/cases';
import { fromTriplets, multiply } from '@schwarzkit/linalg';

/** Differences for a rigid rotation on an n × n grid, with a cell Péclet number of up to ten. */
function rotation(n, scheme) {
  const entries = [];
  for (let row = 0; row < n * n; row++) {
    const [i, j] = [row % n, Math.floor(row / n)];
    for (const [di, dj] of [
      [-1, 0],
      [1, 0],
      [0, -1],
      [0, 1],
    ]) {
      const inflow = (40 * (di * (j - n / 2) - dj * (i - n / 2))) / n;
      const strength = 1 + (scheme === 'upwind' ? Math.max(inflow, 0) : inflow / 2);
      entries.push([row, row, strength]);
      if (i + di >= 0 && i + di < n && j + dj >= 0 && j + dj < n) entries.push([row, row + di + n * dj, -strength]);
    }
  }
  return fromTriplets(entries);
}

/** Solves for a known answer, and returns the report with the largest error. */
export default function solveFlows(communicator, jobs) {
  return jobs.map(({ n, scheme, settings = {} }) => {
    const matrix = rotation(n, scheme);
    const exact = Float64Array.from({ length: n * n }, (_, i) => 1 + Math.sin(i / n / 7));
    const system = { matrix, rhs: multiply(matrix, exact) };
    const { solution, report } = solveSystem(system, settings, { registry: defaultRegistry(), communicator });
    return { report, error: exact.reduce((most, value, i) => Math.max(most, Math.abs(value - solution[i])), 0) };
  });
}
