import type { Family } from './abi.js';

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
