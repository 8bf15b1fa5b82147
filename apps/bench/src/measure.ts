// `node measure.js PROBLEM N WORKERS SETTINGS [FILE]` times one solve, and prints the measurement as JSON.
// FILE holds the matrix, so that building it counts towards neither the wait nor the peak memory.
import type { SolverSettings } from '@schwarzkit/cases';
import { multiply } from '@schwarzkit/linalg';
import { launch, share } from '@schwarzkit/parallel/node';
import type { Measurement } from './measurement.js';
import { PROBLEMS } from './problems.js';
import type { Answer, Task } from './rank.js';
import { loadMatrix } from './systems/store.js';

const [name, n, workers, settings, file] = process.argv.slice(2);
const problem = PROBLEMS[name];
const matrix = file ? loadMatrix(file) : problem.build(Number(n));
const ones = new Float64Array(matrix.rows).fill(1);

const data: Task = share({ matrix, rhs: ones, steps: problem.steps, settings: JSON.parse(settings) as SolverSettings });
const [{ solution, rhs = ones, ...timing }] = await launch<Answer>(new URL('./standalone/rank.js', import.meta.url), {
  workers: Number(workers),
  data,
});
const peakBytes = 1024 * process.resourceUsage().maxRSS;

const norm = (x: Float64Array): number => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
const residual = norm(multiply(matrix, solution).map((value, i) => rhs[i] - value)) / norm(rhs);
const measurement: Measurement = { ...timing, residual, solutionNorm: norm(solution), peakBytes };
console.log(JSON.stringify(measurement));
