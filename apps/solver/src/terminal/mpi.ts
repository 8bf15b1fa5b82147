import { InputError } from '@schwarzkit/core';
import type { Ranks } from '../jobs.js';

/** Runs `main` on rank 0, and makes every other process serve it. The package that does so is optional. */
export async function underMpi(main: (ranks: Ranks) => Promise<void>): Promise<void> {
  const { withMpi } = await import('@schwarzkit/mpi').catch((cause: Error) => {
    const message = `--mpi needs the package @schwarzkit/mpi, which cannot be loaded: ${cause.message.split('\n')[0]}`;
    const hint = 'Run "npm install @schwarzkit/mpi" where schwarzkit is installed, and install MPICH or Open MPI.';
    throw new InputError('mpi-unavailable', { message, hint }, { cause });
  });
  await withMpi(main);
}
