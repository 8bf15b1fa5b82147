// How `auto` grows with the unknowns, and shrinks with the workers.
import { gigabytes, table } from '../harness/table.js';
import { ours, withSystem } from './contenders.js';
import { race, ratioOf, timeOf } from './race.js';

interface Options {
  readonly workers: number;
  readonly repeats: number;
}

/** Pairs of N, with ten times the unknowns in the second. Round-off holds contrast2d above 1e-8 on much finer grids. */
const SIZES: readonly (readonly [string, number, number])[] = [
  ['poisson2d', 316, 1000],
  ['poisson2d', 1000, 3162],
  ['poisson3d', 58, 125],
  ['contrast2d', 221, 700],
  ['vortex2d', 316, 1000],
];

export function compareSizes({ workers, repeats }: Options): void {
  const headings = ['System', 'N', 'Seconds (iterations)', 'Times', 'Peak GB', 'Times'];
  const row = table(`Ten times the unknowns, on ${workers} workers`, headings);
  const auto = [[ours('auto', {}, workers)]];
  for (const [problem, ...sizes] of SIZES) {
    const both = sizes.map((n) => withSystem(problem, n, (system) => race(auto, system, repeats)[0]));
    const [small, large] = both.map((result) => result?.peakBytes ?? NaN);
    const times = [both.map(timeOf).join(', '), ratioOf(both[1], both[0]).toFixed(1)];
    row([problem, sizes.join(', '), ...times, [small, large].map(gigabytes).join(', '), (large / small).toFixed(1)]);
  }
}

export function compareWorkers({ workers, repeats }: Options): void {
  const headings = ['System', 'One worker', `${workers} workers`, 'Speed-up', 'Of the iterations alone'];
  const row = table('A million unknowns, in seconds (iterations)', headings);
  const teams = [1, workers].map((count) => [ours('auto', {}, count)]);
  for (const [problem, n] of [
    ['poisson2d', 1000],
    ['poisson3d', 100],
  ] as const) {
    const [one, many] = withSystem(problem, n, (system) => race(teams, system, repeats));
    const iterating = (one?.solveSeconds ?? NaN) / (many?.solveSeconds ?? NaN);
    row([problem, timeOf(one), timeOf(many), ratioOf(one, many).toFixed(2), iterating.toFixed(2)]);
  }
}
