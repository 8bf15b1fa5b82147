import { InputError } from '@schwarzkit/core';
import { cancelled, DRAIN_MS, giveUpJoining, isCutOff, launcherOf } from '@schwarzkit/parallel/back-end';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Binding } from './library/binding.js';
import { type Place, startMpi } from './library/start.js';
import { follow } from './supervisor/follow.js';
import { lead, type WorldLaunchOptions } from './supervisor/lead.js';
import { Supervisor } from './supervisor/supervisor.js';

/** The processes that `mpiexec` started, as rank 0 sees them. */
export interface World {
  readonly size: number;
  /** As `launch` of `@schwarzkit/parallel/node`, with a rank in each process. One launch runs at a time. */
  readonly launch: <Result>(module: URL | string, options?: WorldLaunchOptions) => Promise<Result[]>;
}

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
/** If some process no longer answers, rank 0 has this long to say so and abort, before the others do. */
const DEFER_MS = 3000;

let joined = false;

/** Ends the job with this process's exit code, once the launcher has had time to pass on its output. */
async function abort(mpi: Binding): Promise<void> {
  await sleep(DRAIN_MS);
  mpi.Abort(mpi.world, Number(process.exitCode) || 1);
}

async function serve(mpi: Binding, place: Place): Promise<void> {
  let supervisor: Supervisor;
  // What a signal means is for rank 0 to decide.
  const pass = (signal: NodeJS.Signals): void => supervisor.send(0, { kind: 'signal', signal, from: place.rank });
  for (const signal of SIGNALS) process.on(signal, pass);
  for (let launch = 0, last; last !== 'close'; launch++) {
    supervisor = new Supervisor(mpi, place, launch);
    last = await follow(supervisor);
    if (await supervisor.settle()) continue;
    await sleep(DEFER_MS);
    await abort(mpi);
  }
  mpi.Finalize();
  for (const signal of SIGNALS) process.off(signal, pass);
}

async function direct<T>(mpi: Binding, place: Place, main: (world: World) => T | Promise<T>): Promise<T> {
  let launches = 0;
  let lost = false;
  let queue: Promise<unknown> = Promise.resolve();

  function inTurn<Result>(work: (supervisor: Supervisor) => Result | Promise<Result>): Promise<Result> {
    const turn = queue.then(async () => {
      if (lost) throw new Error('Some MPI processes no longer answer.');
      const supervisor = new Supervisor(mpi, place, launches++);
      try {
        return await work(supervisor);
      } finally {
        lost = !(await supervisor.settle());
      }
    });
    queue = turn.catch(() => undefined);
    return turn;
  }

  let closed = false;
  try {
    return await main({
      size: place.size,
      async launch(module, options = {}) {
        if (closed) throw new Error('MPI has ended. Launch only while the function given to withMpi runs.');
        if (options.signal?.aborted) throw cancelled();
        return inTurn((supervisor) => lead(supervisor, place.size, String(module), options));
      },
    });
  } finally {
    closed = true;
    const reached = await inTurn((supervisor) => supervisor.relay({ kind: 'close' })).then(
      () => !lost,
      () => false,
    );
    // After passing a signal on, MPICH's launcher returns 0 for any job that ends in good order.
    const signalled = Number(process.exitCode) > 128 && launcherOf(process.env)?.family === 'MPICH';
    if (reached && !signalled) mpi.Finalize();
    else await abort(mpi);
  }
}

/**
 * Joins the processes that `mpiexec` started. Call it once in each. `main` runs on rank 0 only, and the others run what
 * it launches until it ends. Rank 0 gets its result or its error; the others get undefined.
 */
export async function withMpi<T>(main: (world: World) => T | Promise<T>): Promise<T | undefined> {
  if (joined) {
    const hint = 'Call withMpi once, and launch as often as needed within it.';
    throw new InputError('mpi-restarted', { message: 'MPI can be started only once in a process.', hint });
  }
  joined = true;
  const launcher = launcherOf(process.env);
  // All are cut off alike, and then rank 0, which says so, cannot end the others.
  if (launcher?.rank && isCutOff()) return undefined;
  let started;
  try {
    started = startMpi(launcher);
  } catch (error) {
    await giveUpJoining(launcher);
    throw error;
  }
  const { mpi, place } = started;
  if (place.rank === 0) return direct(mpi, place, main);
  await serve(mpi, place);
  return undefined;
}
