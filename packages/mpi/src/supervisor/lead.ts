import { SolveError } from '@schwarzkit/core';
import { cancelled, ofRank, toError } from '@schwarzkit/parallel/back-end';
import type { LaunchOptions } from '@schwarzkit/parallel/node';
import type { Supervisor } from './supervisor.js';

export interface WorldLaunchOptions extends Omit<LaunchOptions, 'workers'> {
  /** Hears of a SIGINT or SIGTERM that another rank's process gets. Without it, that cancels the launch. */
  readonly onSignal?: (signal: string, rank: number) => void;
}

/** Rank 0's part in a launch: it starts all ranks, and ends them at the last result or at the first failure. */
export async function lead<Result>(
  supervisor: Supervisor,
  size: number,
  module: string,
  { data, signal, onMessage, onSignal }: WorldLaunchOptions,
): Promise<Result[]> {
  const results = new Array<Result>(size);
  let missing = size;
  let failure: Error | undefined;
  supervisor.onNote = (note) => {
    if (failure) return;
    if (note.kind === 'message') {
      try {
        onMessage?.(note.message, note.from);
      } catch (error) {
        // Thrown from an event handler, it would end this process and leave the others waiting.
        failure = error instanceof Error ? error : new Error(String(error));
      }
    } else if (note.kind === 'failure') failure = ofRank(note.from, toError(note.failure));
    else if (note.kind === 'signal' && onSignal) onSignal(note.signal, note.from);
    else if (note.kind === 'signal') failure = new SolveError('cancelled', `Rank ${note.from} got ${note.signal}.`);
    else if (note.kind === 'result') {
      results[note.from] = note.result as Result;
      missing--;
    }
  };
  try {
    supervisor.relay({ kind: 'start', module });
    supervisor.startRank(module, data);
    await supervisor.listenUntil(() => missing === 0 || failure !== undefined || signal?.aborted === true);
  } finally {
    supervisor.relay({ kind: 'end' });
  }
  if (failure ?? missing > 0) throw failure ?? cancelled();
  return results;
}
