import { pythonWith } from '../harness/python.js';
import { gigabytes, table } from '../harness/table.js';
import { ours, withSystem, type Contender } from './contenders.js';
import type { Measurement } from './measurement.js';
import { race } from './race.js';

interface Options {
  readonly peer?: string;
  readonly n?: number;
  readonly repeats: number;
}

/** Times ordering, factorization and one solve beside CHOLMOD's, and prints the table. */
export function compareCholesky(problem: string, { peer, n, repeats }: Options): void {
  const python = pythonWith(peer, 'sksparse.cholmod', "'scikit-sparse>=0.5' 'libblas=*=*openblas'");
  const peers = (python ? [1, 2] : []).map((threads): Contender => ({
    name: `CHOLMOD, ${threads === 1 ? 'one thread' : 'two threads'}`,
    run: ({ file }) => python?.('cholmod_peer.py', [file], threads) as Measurement,
  }));
  const own = ours('Schwarzkit, one thread', { method: { type: 'direct', factorization: 'cholesky' } }, 1);
  const teams = [own, ...peers].map((contender) => [contender]);
  const results = withSystem(problem, n, (system) => race(teams, system, repeats));
  const rival = Math.min(...results.slice(1).map((result) => result?.seconds ?? Infinity));
  const row = table(`Cholesky on ${problem}`, [
    'Solver',
    'Seconds',
    'Over the faster CHOLMOD',
    'Residual',
    '‖x‖',
    'Peak GB',
  ]);
  results.forEach((result, k) => {
    if (!result) return row([teams[k][0].name, 'fails']);
    const { name, seconds, residual, solutionNorm, peakBytes } = result;
    const times = [seconds.toFixed(2), python ? (seconds / rival).toFixed(2) : ''];
    row([name, ...times, residual.toExponential(1), solutionNorm.toPrecision(7), gigabytes(peakBytes)]);
  });
}
