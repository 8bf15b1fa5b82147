import { mkdtempSync, rmSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Measurement } from './measurement.js';
import { PROBLEMS } from './problems.js';
import { pythonWith } from './python.js';
import { storeMatrix } from './systems/store.js';

interface Options {
  readonly peer?: string;
  readonly n?: number;
  readonly repeats: number;
}

type Run = () => Measurement;

function ourCholesky(problem: string, n: number, file: string): Measurement {
  const program = fileURLToPath(new URL('./measure.js', import.meta.url));
  const settings = JSON.stringify({ method: { type: 'direct', factorization: 'cholesky' } });
  const output = execFileSync(process.execPath, [program, problem, String(n), '1', settings, file]);
  return JSON.parse(output.toString()) as Measurement;
}

/** Takes turns, so that a slow spell of the machine falls on all alike. Returns each one's run of median time. */
function medians(runs: readonly Run[], repeats: number): Measurement[] {
  const rounds = Array.from({ length: repeats }, () => runs.map((run) => run()));
  return runs.map((_, k) => rounds.map((round) => round[k]).sort((a, b) => a.seconds - b.seconds)[repeats >> 1]);
}

/** Times ordering, factorization and one solve beside CHOLMOD's, and prints the table. */
export function compareCholesky(problem: string, { peer, n = PROBLEMS[problem].n, repeats }: Options): void {
  const python = pythonWith(peer, 'sksparse.cholmod', "'scikit-sparse>=0.5' 'libblas=*=*openblas'");
  const folder = mkdtempSync(join(tmpdir(), 'schwarzkit-bench-'));
  try {
    const file = join(folder, 'matrix');
    storeMatrix(file, PROBLEMS[problem].build(n));
    const runs: Record<string, Run> = { 'Schwarzkit, one thread': () => ourCholesky(problem, n, file) };
    if (python) {
      runs['CHOLMOD, one thread'] = () => python('cholmod_peer.py', [file], 1) as Measurement;
      runs['CHOLMOD, two threads'] = () => python('cholmod_peer.py', [file], 2) as Measurement;
    }
    const results = medians(Object.values(runs), repeats);
    const rival = Math.min(...results.slice(1).map(({ seconds }) => seconds));
    console.log(`${problem}, N = ${n}, median of ${repeats}: ${cpus()[0].model}, Node ${process.version}\n`);
    console.log('| Solver | Seconds | Over the faster CHOLMOD | Residual | ‖x‖ | Peak GB |');
    console.log('| --- | --- | --- | --- | --- | --- |');
    Object.keys(runs).forEach((name, k) => {
      const { seconds, residual, solutionNorm, peakBytes = NaN } = results[k];
      const times = [seconds.toFixed(2), python ? (seconds / rival).toFixed(2) : ''];
      const checks = [residual.toExponential(1), solutionNorm.toPrecision(7), (peakBytes / 1e9).toFixed(2)];
      console.log(`| ${[name, ...times, ...checks].join(' | ')} |`);
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
