// One run of the built command, which may be sent a signal.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type { SmallCase } from './cases.js';
import { pathsIn } from './results.js';

// As seen from `dist`.
const EXAMPLES = fileURLToPath(new URL('../../../examples', import.meta.url));
const CLI = fileURLToPath(new URL('../../solver/dist/cli.js', import.meta.url));
const POLL_MILLISECONDS = 20;
/** The results, in a run's working directory. */
export const OUT = 'out';

/** A case and its ranks: threads, or processes if there is an `mpiexec`. */
export interface Setting extends SmallCase {
  readonly ranks: number;
  readonly mpiexec?: string;
}

/** A signal for one rank's process, so many milliseconds after the run first changes its folder. */
export interface Blow {
  readonly signal: 'SIGKILL' | 'SIGINT' | 'SIGTERM';
  readonly after: number;
  readonly rank: number;
}

export interface Ending {
  readonly succeeded: boolean;
  /** Whether the signal was sent. */
  readonly struck: boolean;
  /** From the first change in its folder. */
  readonly milliseconds: number;
  readonly stderr: string;
}

function commandFor({ example, set, ranks, mpiexec }: Setting, resume: boolean): string[] {
  const file = join(EXAMPLES, `${example}.yaml`);
  const overrides = [...set, 'output.checkpointEvery=1'].flatMap((one) => ['--set', one]);
  const run = [process.execPath, CLI, 'run', file, '--out', OUT, ...overrides, ...(resume ? ['--resume'] : [])];
  if (!mpiexec) return [...run, '--workers', `${ranks}`];
  return [mpiexec, '-n', `${ranks}`, 'sh', '-c', 'echo $$ >> ranks; exec "$@"', 'sh', ...run, '--mpi'];
}

function signalRank(cwd: string, { signal, rank }: Blow): boolean {
  const pid = Number(readFileSync(join(cwd, 'ranks'), 'utf8').split('\n')[rank]);
  try {
    return pid > 0 && process.kill(pid, signal);
  } catch {
    return false;
  }
}

export async function run(setting: Setting, cwd: string, resume: boolean, blow?: Blow): Promise<Ending> {
  const listing = (): string => pathsIn(join(cwd, OUT)).join();
  const before = listing();
  rmSync(join(cwd, 'ranks'), { force: true });
  const [program, ...flags] = commandFor(setting, resume);
  const child = spawn(program, flags, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
  const closed = once(child, 'close');
  const isRunning = (): boolean => child.exitCode === null && child.signalCode === null;
  let [stderr, struck] = ['', false];
  child.stderr.on('data', (chunk: Buffer) => (stderr += chunk.toString()));

  while (isRunning() && listing() === before) await Promise.race([sleep(POLL_MILLISECONDS), closed]);
  const began = performance.now();
  const strike = (given: Blow): void => {
    struck = isRunning() && (setting.mpiexec ? signalRank(cwd, given) : child.kill(given.signal));
  };
  const timer = blow && setTimeout(strike, blow.after, blow);
  await closed;
  clearTimeout(timer);
  return { succeeded: child.exitCode === 0, struck, milliseconds: performance.now() - began, stderr };
}
