import { InputError } from '@schwarzkit/core';
import type { Family, Launcher } from '@schwarzkit/parallel/back-end';
import koffi from 'koffi';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { hostname, machine } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { familyOf } from './abi.js';

export interface Library {
  /** A path, or a name that the loader finds. */
  readonly path: string;
  readonly family: Family;
}

const NAMES: Record<Family, readonly string[]> =
  process.platform === 'darwin'
    ? { MPICH: ['libmpi.12.dylib', 'libmpich.12.dylib'], 'Open MPI': ['libmpi.40.dylib'] }
    : { MPICH: ['libmpi.so.12', 'libmpich.so.12', 'libmpi_cray.so.12'], 'Open MPI': ['libmpi.so.40'] };

const INSTALL =
  'Install MPICH or Open MPI ("apt install mpich", "conda install -c conda-forge mpich", or "module load" on a ' +
  'cluster), or set SCHWARZ_MPI_LIBRARY to the path of its libmpi.';

/** Symbols are made global, since an MPI loads its network drivers later and they need them. */
function open(path: string): Library {
  const family = familyOf(koffi.load(path, { global: true }));
  if (!family) throw new Error('It has the binary interface of neither MPICH nor Open MPI');
  return { path, family };
}

/** The launcher's program among this process's ancestors, where the system shows them. A script may stand between. */
function launcherProgram(): string | undefined {
  try {
    for (let pid = process.ppid; pid > 1;) {
      const program = realpathSync(`/proc/${pid}/exe`);
      if (/^(hydra_pmi_proxy|mpiexec|mpirun|[op]rte)/.test(basename(program))) return program;
      pid = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]);
    }
  } catch {
    // There is no /proc, or an ancestor is another user's, as Slurm's is.
  }
  return undefined;
}

/** The library folders of the launcher that started this process, or else of the first `mpiexec` on the path. */
function foldersBesideLauncher(): string[] {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'mpiexec'));
  const program = launcherProgram() ?? onPath.find((path) => existsSync(path));
  if (program === undefined) return [];
  const prefix = dirname(dirname(realpathSync(program)));
  return ['lib', 'lib64', 'lib/release', `lib/${machine()}-linux-gnu`].map((folder) => join(prefix, folder));
}

function chosen(path: string): Library {
  try {
    return open(path);
  } catch (error) {
    const message = `Cannot use "${path}" on ${hostname()}. ${(error as Error).message}.`;
    throw new InputError('mpi-unavailable', { key: 'SCHWARZ_MPI_LIBRARY', message, hint: INSTALL });
  }
}

/** Loads the library that belongs to the launcher. Where several MPIs are installed, no other would do. */
export function findLibrary(launcher: Launcher | undefined): Library {
  if (process.env.SCHWARZ_MPI_LIBRARY) return chosen(process.env.SCHWARZ_MPI_LIBRARY);
  const names = launcher?.family ? NAMES[launcher.family] : Object.values(NAMES).flat();
  const beside = foldersBesideLauncher().flatMap((folder) => names.map((name) => join(folder, name)));
  let broken = '';
  for (const path of [...beside.filter((path) => existsSync(path)), ...names]) {
    try {
      return open(path);
    } catch (error) {
      if (!names.includes(path)) broken ||= ` "${path}" cannot be used. ${(error as Error).message}.`;
    }
  }
  throw new InputError('mpi-unavailable', {
    message:
      `Found no ${launcher?.family ?? 'MPI'} library on ${hostname()}: ` +
      `looked for ${names.join(', ')} beside mpiexec and on the loader's path.${broken}`,
    hint: INSTALL,
  });
}
