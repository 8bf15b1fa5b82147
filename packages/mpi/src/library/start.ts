import { InputError } from '@schwarzkit/core';
import { isCutOff, type Launcher } from '@schwarzkit/parallel/back-end';
import { bind, type Binding } from './binding.js';
import { findLibrary } from './find.js';

const THREAD_SERIALIZED = 2;

/** Settings that keep UCX, the network layer of most MPIs, out of V8's way. */
const BESIDE_V8 = {
  // It would take the signals by which V8 checks WebAssembly's bounds.
  UCX_ERROR_SIGNALS: '',
  // It would rewrite the C library's mmap and munmap while V8's threads are calling them.
  UCX_MEM_EVENTS: 'no',
};

/** This process's place among the ranks. */
export interface Place {
  /** The library's path. */
  readonly library: string;
  readonly rank: number;
  readonly size: number;
}

export function startMpi(launcher: Launcher | undefined): { mpi: Binding; place: Place } {
  if (isCutOff()) {
    throw new InputError('mpi-unavailable', {
      message: `A program between ${launcher?.name ?? 'the launcher'} and this process has closed their connection.`,
      hint: 'Start the program directly, as in "mpiexec node_modules/.bin/schwarz", and not through npx, npm or pnpm.',
    });
  }
  for (const [name, value] of Object.entries(BESIDE_V8)) process.env[name] ??= value;
  const { path, family } = findLibrary(launcher);
  const mismatch = (outcome: string): InputError =>
    new InputError('mpi-mismatch', {
      message: `This process was started by ${launcher?.name}, and "${path}" is ${family}'s library: ${outcome}.`,
      hint: launcher?.family
        ? 'Use the mpiexec that came with the library, or set SCHWARZ_MPI_LIBRARY to the one that came with mpiexec.'
        : 'Choose the protocol that the library speaks, as in "srun --mpi=pmix" or "srun --mpi=pmi2".',
    });
  if (launcher?.family && launcher.family !== family) throw mismatch('the ranks would not find each other');

  const mpi = bind(path);
  const [level, rank, size] = [new Int32Array(1), new Int32Array(1), new Int32Array(1)];
  mpi.Init_thread(null, null, THREAD_SERIALIZED, level);
  mpi.Comm_set_errhandler(mpi.world, mpi.errorsReturn);
  mpi.Comm_rank(mpi.world, rank);
  mpi.Comm_size(mpi.world, size);

  let refusal: InputError | undefined;
  if (size[0] === 1 && (launcher?.rank || (launcher?.size ?? 1) > 1)) {
    refusal = mismatch('every process takes itself for rank 0 of 1');
  } else if (level[0] < THREAD_SERIALIZED) {
    const message = `"${path}" was built without support for threads.`;
    refusal = new InputError('mpi-unavailable', { message, hint: 'Use one that has MPI_THREAD_SERIALIZED.' });
  }
  if (!refusal) return { mpi, place: { library: path, rank: rank[0], size: size[0] } };
  mpi.Finalize();
  throw refusal;
}
