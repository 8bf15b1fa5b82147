import type { SolverSettings } from '@schwarzkit/cases';
import { launch } from '@schwarzkit/parallel/node';
import { cpus } from 'node:os';
import { boxesOf } from '../systems/boxes.js';
import { total, trafficOf, type Traffic } from './counting.js';
import { extrapolate, secondsFor, trafficAt, type Network, type Sample } from './model.js';
import type { Phases, Tally, Task } from './rank.js';

type Methods = Readonly<Record<string, SolverSettings>>;

const SUBDOMAINS = [16, 100, 1024, 10_000];
const ITERATED: Methods = {
  '`as`, one level': { method: 'as', coarse: 'none' },
  '`as`': { method: 'as' },
  '`as`, `gdsw`': { method: 'as', coarse: 'gdsw' },
  '`oras`': { method: 'oras' },
};

const MODELLED_RANKS = [1000, 10_000];
const COUNTED: Methods = { '`multigrid`': { method: 'multigrid' }, '`oras`': { method: 'oras' } };
/** The boxes that one rank solves to time the work. Most have neighbours, and the kernels get warm. */
const TIMED_BOXES = 16;

/** By rank, then by method. Each box is a subdomain. */
function solve(given: readonly SolverSettings[], count: number, side: number, workers: number): Promise<Tally[][]> {
  const cut = { subdomains: count, partition: 'bands' } as const;
  const methods = given.map((settings) => (settings.method === 'multigrid' ? settings : { ...settings, ...cut }));
  const data: Task = { boxes: boxesOf(count, side), methods };
  return launch<Tally[]>(new URL('./standalone/scale/rank.js', import.meta.url), { workers, data });
}

const printRow = (cells: readonly (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);

function printHead(title: string, columns: readonly (string | number)[]): void {
  console.log(`\n${title}\n`);
  printRow(columns);
  printRow(columns.map(() => '---'));
}

const rounded = (value: number): number => Number(value.toPrecision(3));

/** Prints the iterations of each method as subdomains of one size multiply. */
export async function countIterations({ side }: { side: number }): Promise<void> {
  printHead(`Iterations by subdomains, each of ${side} × ${side} unknowns`, ['Method', ...SUBDOMAINS]);
  for (const [label, method] of Object.entries(ITERATED)) {
    const counts = [];
    for (const count of SUBDOMAINS) counts.push((await solve([method], count, side, 1))[0][0].iterations);
    printRow([label, ...counts]);
  }
}

/** Each figure is that of the rank where it is largest. */
function busiest(tallies: readonly Tally[]): Omit<Tally, 'seconds'> {
  const most = (phase: keyof Phases<Traffic>): Traffic =>
    trafficOf((kind, measure) => Math.max(...tallies.map(({ traffic }) => traffic[phase][kind][measure])));
  return { iterations: tallies[0].iterations, traffic: { setup: most('setup'), iteration: most('iteration') } };
}

type Counts = ReturnType<typeof busiest>;

function countsAt(samples: readonly Sample<Counts>[], ranks: number): Counts {
  const each = <T>(part: (counts: Counts) => T): Sample<T>[] =>
    samples.map((sample) => ({ ...sample, value: part(sample.value) }));
  const [setup, iteration] = [each(({ traffic }) => traffic.setup), each(({ traffic }) => traffic.iteration)];
  const iterations = each((counts) => counts.iterations);
  return {
    iterations: Math.ceil(extrapolate(iterations, ranks)),
    traffic: { setup: trafficAt(setup, ranks), iteration: trafficAt(iteration, ranks) },
  };
}

const COUNT_COLUMNS = ['Iterations', 'Set-up messages', 'Set-up kB', 'Messages an iteration', 'kB an iteration'];

function countCells({ iterations, traffic: { setup, iteration } }: Counts): number[] {
  const loads = [setup, iteration].flatMap((traffic) => [total(traffic, 'messages'), total(traffic, 'bytes') / 1000]);
  return [iterations, ...loads.map(rounded)];
}

/** Prints the traffic of the busiest rank as ranks with one box each multiply, and a model of many more. */
export async function modelRanks({
  side,
  ranks,
  ...network
}: Network & { side: number; ranks: number }): Promise<void> {
  const box = `${side} × ${side} unknowns a rank`;
  printHead(`Measured on the busiest rank: ${box}`, ['Method', 'Ranks', ...COUNT_COLUMNS]);
  const methods = Object.values(COUNTED);
  const runs: Sample<Tally[][]>[] = [];
  for (const count of [ranks / 4, ranks / 2, ranks])
    runs.push({ ranks: count, value: await solve(methods, count, side, count) });
  const [timed] = await solve(methods, TIMED_BOXES, side, 1);
  const studies = Object.keys(COUNTED).map((label, k) => ({
    label,
    samples: runs.map((run) => ({ ...run, value: busiest(run.value.map((own) => own[k])) })),
    work: timed[k].seconds,
  }));
  for (const { label, samples } of studies) {
    for (const sample of samples) printRow([label, sample.ranks, ...countCells(sample.value)]);
  }

  const assumed = `${network.latency} µs a message, ${network.bandwidth} GB/s, ${cpus()[0].model}, Node ${process.version}`;
  const columns = ['Method', 'Ranks', ...COUNT_COLUMNS, 'Work, s', 'Traffic, s'];
  printHead(`A MODEL, not a measurement: ${box}, ${assumed}`, columns);
  for (const { label, samples, work } of studies) {
    for (const count of MODELLED_RANKS) {
      const counts = countsAt(samples, count);
      const { iterations, traffic } = counts;
      const working = (work.setup + iterations * work.iteration) / TIMED_BOXES;
      const waiting = secondsFor(traffic.setup, network) + iterations * secondsFor(traffic.iteration, network);
      printRow([label, count, ...countCells(counts), working.toFixed(3), waiting.toFixed(3)]);
    }
  }
}
