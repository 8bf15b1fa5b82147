import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RunSummary } from 'schwarzkit';

interface Options {
  /** The launcher and its flags. */
  readonly mpiexec: string;
  readonly cells: number;
  readonly ranks: number;
  readonly set: readonly string[];
}

/** The share of one rank's memory that each of eight must stay under. */
const TARGET = 1 / 3;
/** A box this small leaves a process with only Node, MPI and the program. */
const IDLE_CELLS = 8;

const CASE = fileURLToPath(new URL('../cases/poisson.yaml', import.meta.url));
const PROBE = new URL('./peak-memory.js', import.meta.url).href;

/** Runs `schwarz run --mpi`, and gives its summary and the peak of its largest process, in megabytes. */
function measure({ mpiexec, cells, ranks, set }: Options): { summary: RunSummary; peak: number } {
  const folder = mkdtempSync(join(tmpdir(), 'schwarz-bench-'));
  try {
    const peaks = join(folder, 'peaks');
    mkdirSync(peaks);
    const cli = fileURLToPath(new URL('./cli.js', import.meta.resolve('schwarzkit')));
    const overrides = [`domains.square.mesh.box.cells=${cells}`, ...set].flatMap((one) => ['--set', one]);
    const [launcher, ...flags] = mpiexec.trim().split(/\s+/);
    const rank = [
      process.execPath,
      '--import',
      PROBE,
      cli,
      'run',
      CASE,
      '--mpi',
      '--json',
      '--out',
      join(folder, 'out'),
    ];
    const output = execFileSync(launcher, [...flags, '-n', String(ranks), ...rank, ...overrides], {
      encoding: 'utf8',
      env: { ...process.env, PEAK_FOLDER: peaks },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const bytes = readdirSync(peaks).map((name) => Number(readFileSync(join(peaks, name), 'utf8')));
    if (bytes.length !== ranks) throw new Error(`Only ${bytes.length} of ${ranks} ranks told their peak memory.`);
    return { summary: JSON.parse(output) as RunSummary, peak: Math.max(...bytes) / 1e6 };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Prints the memory that the largest rank needs for one box, alone and among several. It fails if eight gain too little. */
export function compareMemory(options: Options): void {
  console.log(`Poisson on ${options.cells}² squares, results written, Node ${process.version}\n`);
  console.log('| Ranks | Peak, MB | Idle, MB | Difference | Of one rank | Iterations | ‖u‖ |');
  console.log('| --- | --- | --- | --- | --- | --- | --- |');
  let alone: number | undefined;
  for (const ranks of [1, options.ranks]) {
    const idle = measure({ ...options, ranks, cells: IDLE_CELLS }).peak;
    const { summary, peak } = measure({ ...options, ranks });
    const share = (peak - idle) / (alone ??= peak - idle);
    const megabytes = [peak, idle, peak - idle].map(Math.round);
    const norm = summary.domains.square.u.l2Norm.toPrecision(7);
    console.log(`| ${[ranks, ...megabytes, share.toFixed(2), summary.iterations, norm].join(' | ')} |`);
    if (ranks < 8 || share < TARGET) continue;
    console.error('Each rank should need less than a third of what one needs alone.');
    process.exitCode = 1;
  }
}
