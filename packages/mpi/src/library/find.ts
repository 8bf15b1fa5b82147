import { InputError } from '@schwarzkit/core';
import koffi from 'koffi';
import { existsSync, realpathSync } from 'node:fs';
import { hostname } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { type Family, familyOf } from './abi.js';
import type { Launcher } from './launcher.js';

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

/** The library folders of the program that started this process, and of the first `mpiexec` on the path. */
function foldersBesideLaunchers(): string[] {
  const onPath = (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'mpiexec'));
  return [[`/proc/${process.ppid}/exe`], onPath]
    .flatMap((choices) => choices.find((program) => existsSync(program)) ?? [])
    .map((program) => dirname(dirname(realpathSync(program))))
    .flatMap((prefix) => ['lib', 'lib64', 'lib/release'].map((folder) => join(prefix, folder)));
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
  const beside = foldersBesideLaunchers().flatMap((folder) => names.map((name) => join(folder, name)));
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
