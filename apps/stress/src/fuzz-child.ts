// Runs trials in turn and prints a line for each. A second thread ends the process if one passes a cap, since the
// thread that computes can see nothing.
import { writeSync } from 'node:fs';
import { isMainThread, Worker, workerData } from 'node:worker_threads';
import type { Outcome } from './fuzz/attempt.js';
import type { Kind } from './fuzz/trials.js';

/** The trials from `from` up to `to`, and what each may use. */
export interface Batch {
  readonly seed: number;
  readonly kinds: readonly Kind[];
  readonly from: number;
  readonly to: number;
  readonly seconds: number;
  readonly megabytes: number;
}

/** One line of output. */
export interface Verdict {
  readonly trial: number;
  readonly kind?: Kind;
  readonly outcome?: Outcome;
  readonly defect?: string;
  readonly seconds?: number;
  readonly megabytes?: number;
}

const WATCH_MILLISECONDS = 50;

/** Processor time, which a busy machine does not inflate. */
function seconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

const megabytes = (): number => process.memoryUsage.rss() / 1e6;

function print(verdict: Verdict): void {
  writeSync(1, `${JSON.stringify(verdict)}\n`);
}

function watch({ batch, current }: { batch: Batch; current: Int32Array }): void {
  let [trial, began] = [-1, 0];
  setInterval(() => {
    if (Atomics.load(current, 0) !== trial) [trial, began] = [Atomics.load(current, 0), seconds()];
    const slow = trial >= 0 && seconds() - began > batch.seconds;
    if (!slow && megabytes() <= batch.megabytes) return;
    print({ trial, defect: `It took more than ${slow ? `${batch.seconds} s` : `${batch.megabytes} MB`}.` });
    process.kill(process.pid, 'SIGKILL');
  }, WATCH_MILLISECONDS);
}

async function work(batch: Batch): Promise<void> {
  const current = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
  new Worker(new URL(import.meta.url), { workerData: { batch, current } }).unref();
  const [{ attempt }, { trialsOf }] = await Promise.all([import('./fuzz/attempt.js'), import('./fuzz/trials.js')]);
  const trials = await trialsOf(batch.seed, batch.kinds);
  for (let trial = batch.from; trial < batch.to; trial++) {
    Atomics.store(current, 0, trial);
    const began = seconds();
    const one = trials(trial);
    const end = await attempt(one).then(
      (outcome) => ({ outcome }),
      (error: unknown) => ({ defect: (error as Error | undefined)?.stack ?? String(error) }),
    );
    print({ trial, kind: one.kind, ...end, seconds: seconds() - began, megabytes: megabytes() });
    // Memory that finalizers free is freed only between tasks.
    await new Promise(setImmediate);
  }
}

if (isMainThread) await work(JSON.parse(process.argv[2]) as Batch);
else watch(workerData as Parameters<typeof watch>[0]);
