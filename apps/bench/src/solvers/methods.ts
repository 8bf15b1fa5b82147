import { spawnSync } from 'node:child_process';
import type { RunSummary, SolverSettings } from 'schwarzkit';
import { beside, CLI } from '../harness/paths.js';
import { inScratchFolder } from '../harness/scratch.js';
import { table } from '../harness/table.js';

const CASES = ['poisson', 'contrast', 'solid', 'vortex', 'wave'];
const subdomains = 64;

const METHODS: Readonly<Record<string, SolverSettings>> = {
  '`auto`': {},
  '`direct`': { method: 'direct' },
  '`multigrid`': { method: 'multigrid' },
  '`ras`, one level': { method: 'ras', subdomains, coarse: 'none' },
  '`oras`, one level': { method: 'oras', subdomains, coarse: 'none' },
  '`as`': { method: 'as', subdomains },
  '`as`, `geneo`': { method: 'as', subdomains, coarse: 'geneo' },
  '`oras`': { method: 'oras', subdomains },
  '`oms`': { method: 'oms', subdomains },
  '`bddc`': { method: 'bddc', subdomains },
};

interface Options {
  readonly workers: number;
  readonly limit: number;
}

/** Seconds and iterations of one `schwarz run`, or why there are none. */
function timeRun(name: string, solver: SolverSettings, out: string, { workers, limit }: Options): string {
  const file = beside(`../cases/${name}.yaml`);
  const settings = Object.entries(solver).flatMap(([key, value]) => [
    '--set',
    `solver.${key}=${JSON.stringify(value)}`,
  ]);
  const { status, stdout, error } = spawnSync(
    process.execPath,
    [CLI, 'run', file, '--json', '--out', out, '--workers', String(workers), ...settings],
    { encoding: 'utf8', timeout: 1000 * limit, killSignal: 'SIGKILL' },
  );
  if (error) return `over ${limit}`;
  if (status !== 0) return status === 2 ? 'refused' : 'fails';
  const { seconds, iterations } = JSON.parse(stdout) as RunSummary;
  return `${(seconds.assemble + seconds.setup + seconds.solve).toFixed(1)} (${iterations})`;
}

/** Prints the seconds, from assembly to answer, and the iterations of each method on each case. */
export function compareMethods(options: Options): void {
  const row = table(`Seconds (iterations) on ${options.workers} workers`, ['Method', ...CASES]);
  inScratchFolder((out) => {
    for (const [label, solver] of Object.entries(METHODS)) {
      row([label, ...CASES.map((name) => timeRun(name, solver, out, options))]);
    }
  });
}
