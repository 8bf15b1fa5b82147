import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { deserialize } from 'node:v8';
import { onTestFinished } from 'vitest';

const MPIEXEC = process.env.MPIEXEC ?? 'mpiexec';
const version = spawnSync(MPIEXEC, ['--version'], { encoding: 'utf8' }).stdout ?? '';

/** The MPI of the `mpiexec` on the path, or of the one that MPIEXEC names. */
export const family = /HYDRA/.test(version) ? 'MPICH' : /Open ?(MPI|RTE)/.test(version) ? 'Open MPI' : undefined;

/** More ranks than cores, on this machine, over shared memory and loopback. */
const LOCAL = {
  MPICH: '-launcher fork -hosts 127.0.0.1',
  'Open MPI':
    '--allow-run-as-root --oversubscribe --bind-to none --mca mpi_yield_when_idle 0 --mca pml ob1 --mca btl self,vader',
};
// Open MPI 5 refuses to listen on loopback alone if there is another interface.
const flags = `${LOCAL[family]}${/\) [34]\./.test(version) ? ' --mca oob_tcp_if_include lo' : ''}`.split(' ');

/** Starts Node on each rank. `ended` has the exit code and the output. */
export function mpiexec(ranks, words, { cwd = undefined, env = {} } = {}) {
  const child = spawn(MPIEXEC, [...flags, '-n', String(ranks), process.execPath, ...words], {
    cwd,
    env: { ...process.env, UCX_TLS: 'self,sm', ...env },
  });
  onTestFinished(() => void child.kill());
  const output = { stdout: '', stderr: '' };
  for (const name in output) child[name].on('data', (chunk) => (output[name] += chunk));
  return { child, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

/** Launches programs of programs/ one after another in one job. Gives each one's results, or its error. */
export async function launchOnMpi(ranks, launches) {
  const driver = fileURLToPath(new URL('../programs/on-mpi.js', import.meta.url));
  const { code, stdout, stderr } = await mpiexec(ranks, [driver, JSON.stringify(launches)]).ended;
  if (code !== 0 || !/^\S+\n$/.test(stdout)) throw new Error(`Exit code ${code}\n${stdout}\n${stderr}`);
  return deserialize(Buffer.from(stdout, 'base64'));
}
