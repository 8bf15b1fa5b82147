import { cpus } from 'node:os';
import { INSTALL_PETSC, ours, petsc } from './contenders.js';
import type { Contender, Measurement } from './measurement.js';
import { PROBLEMS } from './problems.js';

interface Options {
  readonly peer?: string;
  readonly n?: number;
  readonly workers: number;
  readonly repeats: number;
}

const TOLERANCE = 1e-8;

/** Takes turns, so that a slow spell of the machine falls on all alike. Returns each one's run of median time. */
function race(contenders: Contender[], problem: string, n: number, { workers, repeats }: Options): Measurement[] {
  const runs = contenders.map((): Measurement[] => []);
  for (let repeat = 1; repeat <= repeats; repeat++) {
    contenders.forEach((contender, i) => {
      console.error(`${contender.name}, run ${repeat} of ${repeats}`);
      runs[i].push(contender.run(problem, n, workers));
    });
  }
  return runs.map((own) => own.sort((a, b) => a.seconds - b.seconds)[own.length >> 1]);
}

/** Times our solvers beside PETSc's on one system, and prints the table. */
export function compareWithPeers(problem: string, options: Options): void {
  const n = options.n ?? PROBLEMS[problem].n;
  const peers = ['asm-exact', 'asm-incomplete', 'gamg', 'boomeramg-tuned'].flatMap(
    (solver) => petsc(solver, options.peer) ?? [],
  );
  if (peers.length === 0) console.error(INSTALL_PETSC);
  const contenders = [ours('auto', {}), ours('oras', { method: 'oras' }), ...peers];
  const results = race(contenders, problem, n, options);

  // A peer stops on its recurrence, which may leave the true residual a little above the tolerance.
  const solved = ({ residual }: Measurement): boolean => residual <= 2 * TOLERANCE;
  const rival = Math.min(
    ...results.filter((result, i) => contenders[i].name.includes('asm-') && solved(result)).map((r) => r.seconds),
  );
  console.log(`${problem}, N = ${n}: ${options.workers} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  console.log("| Solver | Seconds | Over PETSc's faster Schwarz | Iterations | Residual | ‖x‖ | Peak GB |");
  console.log('| --- | --- | --- | --- | --- | --- | --- |');
  results.forEach((result, i) => {
    const { seconds, iterations, residual, solutionNorm, peakBytes } = result;
    const ratio = !solved(result) ? 'failed' : rival < Infinity ? (seconds / rival).toFixed(2) : '';
    const cells = [seconds.toFixed(2), ratio, iterations, residual.toExponential(1), solutionNorm.toPrecision(7)];
    console.log(`| ${[contenders[i].name, ...cells, peakBytes ? (peakBytes / 1e9).toFixed(2) : ''].join(' | ')} |`);
  });
}
