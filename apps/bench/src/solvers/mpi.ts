import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type MatrixSummary, writeMatrixMarket } from 'schwarzkit';
import { CLI } from '../harness/paths.js';
import { inScratchFolder } from '../harness/scratch.js';
import { table } from '../harness/table.js';
import { inTurns, median } from '../harness/turns.js';
import { PROBLEMS } from '../systems/problems.js';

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

/** Times `schwarz solve` on MPI ranks and on as many threads, in turns, and prints the median seconds. */
export function compareWithThreads(problem: string, { mpiexec, n = PROBLEMS[problem].n, ...options }: Options): void {
  const workers = String(options.workers);
  const runs = inScratchFolder((folder) => {
    const file = join(folder, 'A.mtx');
    writeFileSync(file, writeMatrixMarket(PROBLEMS[problem].build(n)));
    const solve = [process.execPath, CLI, 'solve', file, '--json'];
    const commands = [
      [...solve, '--workers', workers],
      [...mpiexec.trim().split(/\s+/), '-n', workers, ...solve, '--mpi'],
    ];
    return inTurns(
      commands.map((command) => () => timeCommand(command)),
      options.repeats,
    );
  });
  const headings = ['On', 'Set-up', 'Solve', 'Both', 'Over threads', 'Whole command', 'Iterations', '‖x‖'];
  const row = table(`${problem}, N = ${n}, on ${workers} cores`, headings);
  runs.forEach((own, k) => {
    const figures = [
      median(own.map(({ seconds }) => seconds.setup)),
      median(own.map(({ seconds }) => seconds.solve)),
      median(own.map(total)),
      median(own.map(total)) / median(runs[0].map(total)),
      median(own.map(({ elapsed }) => elapsed)),
    ].map((figure) => figure.toFixed(2));
    row([['Threads', 'MPI'][k], ...figures, own[0].iterations, own[0].solutionNorm.toPrecision(7)]);
  });
}
