import { spawnSync } from 'node:child_process';
import { closeSync, mkdirSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { OUTCOMES } from './attempt.js';
import type { Batch, Verdict } from '../fuzz-child.js';
import { KINDS, type Trial, trialsOf } from './trials.js';

/** The flags of `pnpm stress fuzz`. */
export interface FuzzOptions extends Omit<Batch, 'to' | 'kinds'> {
  readonly kind?: Batch['kinds'];
  readonly count: number;
  readonly out: string;
}

const CHILD = fileURLToPath(new URL('./fuzz-child.js', import.meta.url));
const TRIALS_PER_CHILD = 50_000;

/** The verdicts of a child, up to the trial that ended it. They go through a file, which a dying writer cannot lose. */
function runChild(batch: Batch): Verdict[] {
  const folder = mkdtempSync(join(tmpdir(), 'schwarz-fuzz-'));
  const log = openSync(join(folder, 'log'), 'a');
  try {
    const { status, signal, stderr } = spawnSync(process.execPath, [CHILD, JSON.stringify(batch)], {
      stdio: ['ignore', log, 'pipe'],
    });
    const lines = readFileSync(join(folder, 'log'), 'utf8').split('\n').slice(0, -1);
    const verdicts = lines.map((line) => JSON.parse(line) as Verdict);
    const capped = verdicts.findIndex(({ kind }) => kind === undefined);
    if (capped >= 0 && verdicts[capped].trial < 0) throw new Error(`No trial could start. ${verdicts[capped].defect}`);
    if (capped >= 0) return [...verdicts.filter(({ trial }) => trial < verdicts[capped].trial), verdicts[capped]];
    if (status === 0) return verdicts;
    const defect = `The process ended with ${signal ?? status}.\n${String(stderr).slice(0, 2000)}`;
    return [...verdicts, { trial: batch.from + verdicts.length, defect }];
  } finally {
    closeSync(log);
    rmSync(folder, { recursive: true });
  }
}

function keep(folder: string, { input, around, set, files }: Trial, defect: string): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, bytes] of files ?? [['input', input] as const]) writeFileSync(join(folder, name), bytes);
  if (around) writeFileSync(join(folder, 'case.yaml'), around);
  writeFileSync(join(folder, 'defect.txt'), [...(set ?? []).map((one) => `--set ${one}`), defect, ''].join('\n'));
}

/** Runs the trials, keeps the input of each that shows a defect, and prints how they ended. */
export async function fuzz({ kind: kinds = KINDS, count, out, ...options }: FuzzOptions): Promise<void> {
  const { seed, from } = options;
  const trials = await trialsOf(seed, kinds);
  const all: Verdict[] = [];
  while (all.length < count) {
    const next = from + all.length;
    for (const verdict of runChild({
      ...options,
      kinds,
      from: next,
      to: Math.min(next + TRIALS_PER_CHILD, from + count),
    })) {
      const { trial, defect } = verdict;
      all.push({ ...verdict, kind: verdict.kind ?? trials(trial).kind });
      if (defect === undefined) continue;
      const folder = join(out, `${seed}-${trial}`);
      keep(folder, trials(trial), defect);
      console.error(`${folder}: ${defect.split('\n', 2).join(' ').replace(/\s+/g, ' ').slice(0, 300)}`);
      process.exitCode = 1;
    }
    console.error(`${all.length} of ${count}`);
  }

  const columns = ['Input', 'Trials', ...OUTCOMES, 'defects', 'Seconds', 'Slowest, s', 'Peak MB'];
  const rows = kinds.map((kind) => {
    const own = all.filter((verdict) => verdict.kind === kind);
    const ends = [...OUTCOMES, undefined].map((end) => own.filter(({ outcome }) => outcome === end).length);
    const total = own.reduce((sum, { seconds = 0 }) => sum + seconds, 0);
    const most = (what: 'seconds' | 'megabytes'): number => own.reduce((top, one) => Math.max(top, one[what] ?? 0), 0);
    return [kind, own.length, ...ends, total.toFixed(0), most('seconds').toFixed(2), most('megabytes').toFixed(0)];
  });
  for (const cells of [columns, columns.map(() => '---'), ...rows]) console.log(`| ${cells.join(' | ')} |`);
}
