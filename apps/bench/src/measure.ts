// `node measure.js PROBLEM N WORKERS SETTINGS` times one solve, and prints the measurement as JSON.
import type { SolverSettings } from '@schwarzkit/cases';
import type { Solved } from '@schwarzkit/core';
import { multiply } from '@schwarzkit/linalg';
import { launch, share } from '@schwarzkit/parallel/node';
import type { Measurement } from './measurement.js';
import { PROBLEMS } from './problems.js';
import type { Task } from './rank.js';

const [name, n, workers, settings] = process.argv.slice(2);
const matrix = PROBLEMS[name].build(Number(n));
const rhs = new Float64Array(matrix.rows).fill(1);

const began = performance.now();
const data: Task = share({ matrix, rhs, settings: JSON.parse(settings) as SolverSettings });
const [{ solution, report }] = await launch<Solved>(new URL('./standalone/rank.js', import.meta.url), {
  workers: Number(workers),
  data,
});
const seconds = (performance.now() - began) / 1000;

const norm = (x: Float64Array): number => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
const measurement: Measurement = {
  seconds,
  iterations: report.iterations,
  residual: norm(multiply(matrix, solution).map((value, i) => rhs[i] - value)) / norm(rhs),
  solutionNorm: norm(solution),
  peakBytes: 1024 * process.resourceUsage().maxRSS,
};
console.log(JSON.stringify(measurement));
