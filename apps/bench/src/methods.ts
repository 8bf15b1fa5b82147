import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RunSummary, SolverSettings } from 'schwarzkit';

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
  const cli = fileURLToPath(new URL('./cli.js', import.meta.resolve('schwarzkit')));
  const file = fileURLToPath(new URL(`../cases/${name}.yaml`, import.meta.url));
  const settings = Object.entries(solver).flatMap(([key, value]) => [
    '--set',
    `solver.${key}=${JSON.stringify(value)}`,
  ]);
  const { status, stdout, error } = spawnSync(
    process.execPath,
    [cli, 'run', file, '--json', '--out', out, '--workers', String(workers), ...settings],
    { encoding: 'utf8', timeout: 1000 * limit, killSignal: 'SIGKILL' },
  );
  if (error) return `over ${limit}`;
  if (status !== 0) return status === 2 ? 'refused' : 'fails';
  const { seconds, iterations } = JSON.parse(stdout) as RunSummary;
  return `${(seconds.assemble + seconds.setup + seconds.solve).toFixed(1)} (${iterations})`;
}

/** Prints the seconds, from assembly to answer, and the iterations of each method on each case. */
export function compareMethods(options: Options): void {
  const out = mkdtempSync(join(tmpdir(), 'schwarzkit-bench-'));
  console.log(`Seconds (iterations): ${options.workers} cores of ${cpus()[0].model}, Node ${process.version}\n`);
  console.log(`| Method | ${CASES.join(' | ')} |\n|${' --- |'.repeat(CASES.length + 1)}`);
  try {
    for (const [label, solver] of Object.entries(METHODS)) {
      console.log(`| ${[label, ...CASES.map((name) => timeRun(name, solver, out, options))].join(' | ')} |`);
    }
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}
