import { Command } from 'commander';
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { whole } from '../flags.js';
import { CASES } from './cases.js';
import { STAGES } from './results.js';
import type { Setting } from './run.js';
import { type Reference, referenceFor, trial, type Verdict } from './trial.js';

interface KillOptions {
  readonly count: number;
  readonly seed: number;
  readonly from: number;
  readonly jobs: number;
  readonly mpiexec?: string;
  readonly out: string;
}

/** Each case in turn. It keeps its ranks for three rounds, which share a reference. */
function settingOf(number: number, mpiexec?: string): Setting {
  const [index, round] = [number % CASES.length, Math.floor(number / CASES.length)];
  const kinds = [{ ranks: 2 }, { ranks: 1 }, { ranks: 3 }, ...(mpiexec ? [{ ranks: 2, mpiexec }] : [])];
  return { ...CASES[index], ...kinds[(index + Math.floor(round / 3)) % kinds.length] };
}

const ranksOf = ({ ranks, mpiexec }: Setting): string => `${ranks} ${mpiexec ? 'MPI' : 'thread'}`;

function printTable(done: readonly (Verdict & { ranks: string })[]): void {
  const columns = ['Ranks', 'Runs', 'Same bits', ...STAGES, 'Stopped again'];
  const rows = [...new Set(done.map(({ ranks }) => ranks))].sort().map((ranks) => {
    const own = done.filter((verdict) => verdict.ranks === ranks);
    const count = (test: (verdict: Verdict) => boolean): number => own.filter(test).length;
    const stages = STAGES.map((stage) => count(({ stops }) => stops[0]?.stage === stage));
    return [ranks, own.length, count(({ fault }) => !fault), ...stages, count(({ stops }) => stops.length > 1)];
  });
  for (const cells of [columns, columns.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
}

async function kill({ count, seed, from, jobs, mpiexec, out }: KillOptions): Promise<void> {
  mkdirSync(out, { recursive: true });
  const root = mkdtempSync(join(out, `seed-${seed}-`));
  const references = new Map<string, Promise<Reference>>();
  const done: (Verdict & { ranks: string })[] = [];
  let next = from;

  async function work(): Promise<void> {
    while (next < from + count) {
      const number = next++;
      const setting = settingOf(number, mpiexec);
      const [label, cwd] = [`${setting.name}; ${ranksOf(setting)}`, join(root, `${number}`)];
      const reference = references.get(label) ?? referenceFor(setting, join(root, label));
      references.set(label, reference);
      const verdict = await trial(setting, await reference, cwd, `${seed} ${number}`);
      done.push({ ...verdict, ranks: ranksOf(setting) });
      const stops = verdict.stops.map(({ signal, stage }) => `${signal} ${stage}`).join(', ');
      console.error(`${number}: ${label}: ${stops}: ${verdict.fault ?? 'same bits'}`);
      if (!verdict.fault) rmSync(cwd, { recursive: true });
    }
  }

  await Promise.all(Array.from({ length: Math.max(1, jobs) }, work));
  printTable(done);
  if (!done.some(({ fault }) => fault)) return rmSync(root, { recursive: true });
  console.error(`The runs that failed, and the references, are in ${root}.`);
  process.exitCode = 1;
}

export const killCommand = new Command('kill')
  .description('Kills runs at random moments. Each must resume to the bits of the run that nothing stopped.')
  .option('--count <trials>', 'how many', whole, 100)
  .option('--seed <number>', 'chooses the moments', whole, 1)
  .option('--from <trial>', 'the number of the first, to run one again', whole, 0)
  .option('--jobs <trials>', 'how many at a time', whole, availableParallelism())
  .option('--mpiexec <program>', 'run a quarter of them under MPI')
  .option('--out <folder>', 'where to keep the runs that fail', 'results/kill')
  .action(kill);
