import type { Family } from '@schwarzkit/parallel/back-end';
import type { LibraryHandle } from 'koffi';

export type Handle = number | bigint;

/** What a C compiler would take from `mpi.h`. */
export interface Abi {
  /** The C type of a handle. */
  readonly handle: 'int' | 'void *';
  readonly world: Handle;
  readonly byte: Handle;
  readonly errorsReturn: Handle;
  readonly anySource: number;
  readonly statusesIgnore: bigint;
  /** Where the sender is in an `MPI_Status`, in ints. */
  readonly sourceAt: number;
}

const MPICH: Abi = {
  handle: 'int',
  world: 0x44000000,
  byte: 0x4c00010d,
  errorsReturn: 0x54000001,
  anySource: -2,
  statusesIgnore: 1n,
  sourceAt: 2,
};

function exports(library: LibraryHandle, name: string): boolean {
  try {
    library.symbol(name);
    return true;
  } catch {
    return false;
  }
}

/** Told by symbols that the family's `mpi.h` refers to, so that every member of it must export them. */
export function familyOf(library: LibraryHandle): Family | undefined {
  if (exports(library, 'ompi_mpi_comm_world')) return 'Open MPI';
  return exports(library, 'MPIR_Dup_fn') ? 'MPICH' : undefined;
}

export function abiOf(library: LibraryHandle): Abi {
  if (familyOf(library) === 'MPICH') return MPICH;
  return {
    handle: 'void *',
    world: library.symbol('ompi_mpi_comm_world') as bigint,
    byte: library.symbol('ompi_mpi_byte') as bigint,
    errorsReturn: library.symbol('ompi_mpi_errors_return') as bigint,
    anySource: -1,
    statusesIgnore: 0n,
    sourceAt: 0,
  };
}
