import { InputError } from '@schwarzkit/core';
import { availableParallelism } from 'node:os';
import type { Worker } from 'node:worker_threads';
import { cancelled, ofRank, toError } from '../failures.js';
import { createSwitchboard, stopAll } from '../shared-memory.js';
import { startWorker } from './program.js';
import type { Dispatch, Orders } from './protocol.js';

export interface LaunchOptions {
  /** The number of ranks. Default: the cores. */
  readonly workers?: number;
  /** Cloned for each rank, except for arrays in shared memory: see `share`. */
  readonly data?: unknown;
  /** Aborting cancels the run: the promise rejects with a `cancelled` SolveError. */
  readonly signal?: AbortSignal;
  readonly onMessage?: (message: unknown, rank: number) => void;
}

const MOST_WORKERS = 256;
/** How long cancelled ranks have to notice, before they are ended wherever they are. */
const GRACE_MS = 1000;

/**
 * Runs a module's default export on every rank, each in a worker thread, and returns their results by rank.
 * This thread only supervises. The first failure ends all ranks; no worker outlives the promise.
 */
export async function launch<Result>(module: URL | string, options: LaunchOptions = {}): Promise<Result[]> {
  const { workers: size = availableParallelism(), data, signal, onMessage } = options;
  if (!Number.isInteger(size) || size < 1 || size > MOST_WORKERS) {
    throw new InputError('invalid-option', {
      key: 'workers',
      message: `Cannot start ${size} workers.`,
      hint: `Give a whole number from 1 to ${MOST_WORKERS}.`,
    });
  }
  if (signal?.aborted) throw cancelled();

  const board = createSwitchboard(size, { spin: size <= availableParallelism() });
  const workers: Worker[] = [];
  let deadline: NodeJS.Timeout | undefined;
  let abort = (): void => undefined;

  const supervise = (rank: number): Promise<Result> =>
    new Promise((resolve, reject) => {
      const orders: Orders = { module: String(module), rank, board, data };
      const worker = startWorker(new URL('./rank.js', import.meta.url), orders);
      workers.push(worker);
      worker.on('message', (dispatch: Dispatch) => {
        if (dispatch.kind === 'result') resolve(dispatch.result as Result);
        else if (dispatch.kind === 'failure') reject(ofRank(rank, toError(dispatch.failure)));
        else {
          try {
            onMessage?.(dispatch.message, rank);
          } catch (error) {
            // Thrown from an event handler, it would end the caller's process.
            reject(error instanceof Error ? error : new Error(String(error)));
          }
        }
      });
      worker.on('error', (error: Error) => reject(ofRank(rank, error)));
      worker.on('exit', (code) => reject(new Error(`Rank ${rank} ended with code ${code} and no result.`)));
    });

  const aborted = new Promise<never>((_, reject) => {
    abort = () => {
      stopAll(board);
      deadline = setTimeout(() => reject(cancelled()), GRACE_MS);
    };
  });
  signal?.addEventListener('abort', abort, { once: true });

  try {
    return await Promise.race([Promise.all(Array.from({ length: size }, (_, rank) => supervise(rank))), aborted]);
  } finally {
    signal?.removeEventListener('abort', abort);
    clearTimeout(deadline);
    stopAll(board);
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
