// `node measure.js PROBLEM FILE WORKERS SETTINGS` times one solve of a stored matrix, and prints the measurement as JSON.
import type { SolverSettings } from '@schwarzkit/cases';
import { multiply } from '@schwarzkit/linalg';
import { launch, share } from '@schwarzkit/parallel/node';
import { peakMemory } from '../harness/peak-memory.js';
import type { Measurement } from './measurement.js';
import { PROBLEMS } from '../systems/problems.js';
import type { Answer, Task } from './rank.js';
import { loadMatrix } from '../systems/store.js';

const [name, file, workers, settings] = process.argv.slice(2);
const matrix = loadMatrix(file);
const ones = new Float64Array(matrix.rows).fill(1);

const { steps } = PROBLEMS[name];
const data: Task = { matrix, rhs: share(ones), steps, settings: JSON.parse(settings) as SolverSettings };
const [{ solution, rhs = ones, ...timing }] = await launch<Answer>(new URL('./standalone/rank.js', import.meta.url), {
  workers: Number(workers),
  data,
});
const peakBytes = peakMemory();

const norm = (x: Float64Array): number => Math.sqrt(x.reduce((sum, value) => sum + value * value, 0));
const residual = norm(multiply(matrix, solution).map((value, i) => rhs[i] - value)) / norm(rhs);
const measurement: Measurement = { ...timing, residual, solutionNorm: norm(solution), peakBytes };
console.log(JSON.stringify(measurement));
