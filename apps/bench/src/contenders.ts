import type { SolverSettings } from '@schwarzkit/cases';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Contender, Measurement } from './measurement.js';

const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

function measure(command: string, args: (string | number)[], env = process.env): Measurement {
  const output = execFileSync(command, args.map(String), {
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return JSON.parse(output.trim().split('\n').at(-1) ?? '') as Measurement;
}

export function ours(name: string, settings: SolverSettings): Contender {
  return {
    name: `Schwarzkit ${name}`,
    run: (problem, n, workers) =>
      measure(process.execPath, [beside('./measure.js'), problem, n, workers, JSON.stringify(settings)]),
  };
}

export const INSTALL_PETSC = `PETSc was not found, so only Schwarzkit is timed. To compare, install it and name its folder:
  micromamba create -y -p PEER -c conda-forge python=3.12 petsc4py 'petsc=*=*real*' mpich scipy 'libblas=*=*openblas'
  pnpm bench --peer PEER`;

/** One of the configurations in peers/petsc_peer.py, on MPI ranks. Undefined if `folder` holds no MPI. */
export function petsc(solver: string, folder: string | undefined): Contender | undefined {
  if (folder === undefined || !existsSync(join(folder, 'bin', 'mpiexec'))) return undefined;
  // One thread a rank, shared memory between them, and OpenBLAS left to pick the processor's best kernels.
  const { OPENBLAS_CORETYPE: _core, OPENBLAS_L2_SIZE: _cache, ...inherited } = process.env;
  const env = { ...inherited, OMP_NUM_THREADS: '1', UCX_TLS: 'self,sm' };
  const launcher = ['-launcher', 'fork', '-hosts', '127.0.0.1'];
  const driver = [join(folder, 'bin', 'python'), beside('../peers/petsc_peer.py')];
  return {
    name: `PETSc ${solver}`,
    run: (problem, n, workers) =>
      measure(
        join(folder, 'bin', 'mpiexec'),
        [...launcher, '-n', workers, ...driver, problem, '--n', n, '--only', solver],
        env,
      ),
  };
}
