import type { SolverSettings } from '@schwarzkit/cases';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { beside } from '../harness/paths.js';
import { peerEnvironment, pythonWith } from '../harness/python.js';
import { inScratchFolder } from '../harness/scratch.js';
import { PROBLEMS } from '../systems/problems.js';
import { storeMatrix } from '../systems/store.js';
import type { Measurement } from './measurement.js';

/** One of the problems, in a file. */
export interface StoredSystem {
  readonly problem: string;
  readonly file: string;
  readonly rows: number;
}

/** A solver in a comparison. Each run is a process of its own, and gives nothing if it fails. A peer gives up after `limit` seconds. */
export interface Contender {
  readonly name: string;
  run(system: StoredSystem, limit?: number): Measurement | undefined;
}

/** A peer stops on its recurrence, which may leave the true residual a little above the tolerance of 1e-8. */
const SOLVED = 2e-8;

export function withSystem<T>(problem: string, n: number | undefined, work: (system: StoredSystem) => T): T {
  return inScratchFolder((folder) => {
    const file = join(folder, problem);
    const store = (): number => {
      const matrix = PROBLEMS[problem].build(n ?? PROBLEMS[problem].n);
      storeMatrix(file, matrix);
      return matrix.rows;
    };
    return work({ problem, file, rows: store() });
  });
}

function measure(command: string, args: readonly (string | number)[], env = process.env): Measurement | undefined {
  const { status, stdout } = spawnSync(command, args.map(String), { env, encoding: 'utf8' });
  const line = stdout.split('\n').find((each) => each.startsWith('{'));
  const measurement = status === 0 && line ? (JSON.parse(line) as Measurement) : undefined;
  return measurement && measurement.residual <= SOLVED ? measurement : undefined;
}

export function ours(name: string, settings: SolverSettings, workers: number, node = process.execPath): Contender {
  return {
    name,
    run: ({ problem, file }) =>
      measure(node, [beside('./measure.js'), problem, file, workers, JSON.stringify(settings)]),
  };
}

export function versionOf(node: string): string {
  return `Node ${execFileSync(node, ['--version'], { encoding: 'utf8' }).slice(1).split('.')[0]}`;
}

/** Configurations of peers/petsc_peer.py, on MPI ranks. None, with advice, if `folder` has no PETSc. */
export function petsc(solvers: readonly string[], workers: number, folder = ''): Contender[] {
  const mpiexec = join(folder, 'bin', 'mpiexec');
  const packages = "petsc4py 'petsc=*=*real*' mpich scipy 'libblas=*=*openblas'";
  if (!pythonWith(existsSync(mpiexec) ? folder : undefined, 'petsc4py', packages)) return [];
  const driver = [join(folder, 'bin', 'python'), '-B', beside('../peers/petsc_peer.py')];
  return solvers.map((name) => ({
    name,
    run({ problem, file }, limit = 0) {
      const { definite, steps = 1 } = PROBLEMS[problem];
      // SuiteSparse has threads in place of ranks.
      const [ranks, threads] = name === 'suitesparse' ? [1, workers] : [workers, 1];
      const launcher = ['-launcher', 'fork', '-hosts', '127.0.0.1', '-n', ranks];
      const task = [file, name, '--steps', steps, '--limit', limit, ...(definite ? ['--definite'] : [])];
      return measure(mpiexec, [...launcher, ...driver, ...task], { ...peerEnvironment(threads), UCX_TLS: 'self,sm' });
    },
  }));
}
