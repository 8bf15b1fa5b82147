// What can be known of a job from its launcher alone, and so without an MPI library or the package that calls one.
import { fstatSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** The two binary interfaces that nearly every MPI follows. */
export type Family = 'MPICH' | 'Open MPI';

/** What started this process, by the variables that it set. */
export interface Launcher {
  readonly name: string;
  readonly rank: number;
  /** Unknown under a bare PMIx server. */
  readonly size?: number;
  /** The MPI that it belongs to. Slurm starts either. */
  readonly family?: Family;
}

const KNOWN: readonly { name: string; rank: string; size?: string; family?: Family }[] = [
  { name: "Open MPI's mpiexec", rank: 'OMPI_COMM_WORLD_RANK', size: 'OMPI_COMM_WORLD_SIZE', family: 'Open MPI' },
  { name: "MPICH's mpiexec", rank: 'PMI_RANK', size: 'PMI_SIZE', family: 'MPICH' },
  // A batch script has SLURM_NTASKS too, but only srun makes a step.
  { name: 'srun', rank: 'SLURM_PROCID', size: 'SLURM_STEP_NUM_TASKS' },
  { name: 'a PMIx launcher', rank: 'PMIX_RANK' },
];

export function launcherOf(environment: NodeJS.ProcessEnv): Launcher | undefined {
  // srun sets MPICH's variables under --mpi=pmi2, all but the one of its process manager.
  const bySrun = 'SLURM_STEP_NUM_TASKS' in environment && !('MPI_LOCALRANKID' in environment);
  const known = KNOWN.find(
    ({ rank, size = rank, family }) => rank in environment && size in environment && !(bySrun && family === 'MPICH'),
  );
  if (!known) return undefined;
  const size = known.size === undefined ? undefined : Number(environment[known.size]);
  return { ...known, rank: Number(environment[known.rank]), size };
}

/** Milliseconds that rank 0 has to report a fault and end the job, before the other ranks report it too. */
const DEFER_MS = 10_000;
/** Milliseconds that the launcher has to pass on a process's last output. */
export const DRAIN_MS = 300;

/** MPICH's launcher ignores the failure of a process that has not started MPI, so it is told in its protocol, PMI-1. */
function abortByPmi(exitCode: number): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, DRAIN_MS);
  writeSync(Number(process.env.PMI_FD), `cmd=abort exitcode=${exitCode || 1}\n`);
}

/** Whether the socket to the launcher was closed by a program in between. Node closes it when it starts a child. */
export function isCutOff(): boolean {
  if (process.env.PMI_FD === undefined) return false;
  try {
    return !fstatSync(Number(process.env.PMI_FD)).isSocket();
  } catch {
    return true;
  }
}

/**
 * For a process that cannot join the others: await it, report the fault and exit, which ends the job. Ranks other than
 * 0 are held back, so a fault that all share is reported once.
 */
export async function giveUpJoining(launcher: Launcher | undefined): Promise<void> {
  if (launcher?.rank) await sleep(DEFER_MS);
  if (launcher?.family === 'MPICH' && process.env.PMI_FD && !isCutOff()) process.once('exit', abortByPmi);
}
