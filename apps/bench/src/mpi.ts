import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type MatrixSummary, writeMatrixMarket } from 'schwarzkit';
import { PROBLEMS } from './problems.js';

interface Options {
  /** The launcher and its flags. */
  readonly mpiexec: string;
  readonly n?: number;
  readonly workers: number;
  readonly repeats: number;
}

/** `elapsed` is the whole command's: starting processes and MPI, and reading the file, included. */
type Run = MatrixSummary & { readonly elapsed: number };

function timeCommand([command, ...words]: readonly string[]): Run {
  const began = performance.now();
  const output = execFileSync(command, words, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  return { ...(JSON.parse(output) as MatrixSummary), elapsed: (performance.now() - began) / 1000 };
}

const total = ({ seconds }: Run): number => seconds.assemble + seconds.setup + seconds.solve;

function printTable(runs: Readonly<Record<string, readonly Run[]>>): void {
  const median = (own: readonly Run[], of: (run: Run) => number): number =>
    own.map(of).sort((a, b) => a - b)[own.length >> 1];
  console.log('| On | Set-up | Solve | Both | Over threads | Whole command | Iterations | ‖x‖ |');
  console.log('| --- | --- | --- | --- | --- | --- | --- | --- |');
  for (const [name, own] of Object.entries(runs)) {
    const figures = [
      median(own, ({ seconds }) => seconds.setup),
      median(own, ({ seconds }) => seconds.solve),
      median(own, total),
      median(own, total) / median(runs.Threads, total),
      median(own, ({ elapsed }) => elapsed),
    ].map((figure) => figure.toFixed(2));
    console.log(`| ${[name, ...figures, own[0].iterations, own[0].solutionNorm.toPrecision(7)].join(' | ')} |`);
  }
}

/** Times `schwarz solve` on MPI ranks and on as many threads, in turns, and prints the median seconds. */
export function compareWithThreads(problem: string, { mpiexec, n = PROBLEMS[problem].n, ...options }: Options): void {
  const folder = mkdtempSync(join(tmpdir(), 'schwarz-bench-'));
  try {
    const file = join(folder, 'A.mtx');
    writeFileSync(file, writeMatrixMarket(PROBLEMS[problem].build(n)));
    const cli = fileURLToPath(new URL('./cli.js', import.meta.resolve('schwarzkit')));
    const solve = [process.execPath, cli, 'solve', file, '--json'];
    const workers = String(options.workers);
    const runs = { Threads: [] as Run[], MPI: [] as Run[] };
    for (let repeat = 0; repeat < options.repeats; repeat++) {
      runs.Threads.push(timeCommand([...solve, '--workers', workers]));
      runs.MPI.push(timeCommand([...mpiexec.trim().split(/\s+/), '-n', workers, ...solve, '--mpi']));
    }
    console.log(`${problem}, N = ${n}: ${workers} cores of ${cpus()[0].model}, Node ${process.version}\n`);
    printTable(runs);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
