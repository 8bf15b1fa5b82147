import { InputError } from '@schwarzkit/core';
import { giveUpJoining, launcherOf } from '@schwarzkit/parallel/back-end';
import type { Ranks } from '../jobs.js';

/** Runs `main` on rank 0, and makes every other process serve it. The package that does so is optional. */
export async function underMpi(main: (ranks: Ranks) => Promise<void>): Promise<void> {
  const { withMpi } = await import('@schwarzkit/mpi').catch(async (cause: Error) => {
    await giveUpJoining(launcherOf(process.env));
    const message = `--mpi needs the package @schwarzkit/mpi, which cannot be loaded: ${cause.message.split('\n')[0]}`;
    const hint = 'Run "npm install @schwarzkit/mpi" where schwarzkit is installed, and install MPICH or Open MPI.';
    throw new InputError('mpi-unavailable', { message, hint }, { cause });
  });
  await withMpi(main);
}

/** Without `--mpi` each process does all the work. That may be meant, with a case for each, so rank 1 only warns. */
export function warnOfCopies(): void {
  const launcher = launcherOf(process.env);
  if (launcher?.rank !== 1) return;
  const message = `${launcher.name} started several processes, and each works alone. Add --mpi to make them share the work.`;
  process.stderr.write(`warning: ${message}\n`);
}
