import { type Communicator, SolveError } from '@schwarzkit/core';
import type { Case, Timing } from '../case/case.js';
import { type CheckpointFile, checkpointWriter, type StoredCheckpoint } from '../checkpoint/checkpoint.js';
import { type Running, type Standing, takeSnapshot } from './snapshot.js';

/** How a transient run is saved, stopped and taken up again. */
export interface CheckpointOptions {
  /** Stores a file before it returns. Every rank gives its own, as often as `output.checkpointEvery` says. */
  readonly onCheckpoint?: (file: CheckpointFile) => void;
  /** Asked after each window. If any rank says yes, all give a checkpoint and throw a `cancelled` SolveError. */
  readonly shouldStop?: () => boolean;
  /** The checkpoint to go on from. */
  readonly resume?: StoredCheckpoint;
}

function anyRank(communicator: Communicator, wish: boolean): boolean {
  const votes = Float64Array.of(Number(wish));
  communicator.allReduce(votes, 'max');
  return votes[0] > 0;
}

/** Makes the collective function that ends each window: it saves where that is due, and stops where that is asked. */
export function checkpointing(
  given: Case,
  { end, output: { checkpointEvery: every } }: Timing,
  running: Running,
  { onCheckpoint, shouldStop, resume }: CheckpointOptions,
): (standing: Standing) => void {
  const { coupling, recorder } = running;
  const write = onCheckpoint && checkpointWriter(given, coupling.communicator, onCheckpoint);
  return (standing) => {
    const { time, windows } = standing.reached;
    const ended = time >= end;
    const stops = !ended && shouldStop !== undefined && anyRank(coupling.communicator, shouldStop());
    const due = ended ? every !== undefined || resume !== undefined : every !== undefined && windows % every === 0;
    if (write && (due || stops)) {
      const state = (): unknown =>
        takeSnapshot(running, { ...standing, links: ended ? coupling.linkReports() : undefined });
      write({ time, end, windows, pictures: recorder.pictures }, state);
    }
    if (!stops) return;
    const when = `t = ${Number(time.toPrecision(8))} of ${Number(end.toPrecision(8))}`;
    throw new SolveError('cancelled', `It was stopped at ${when}${write ? ', and a checkpoint was saved' : ''}.`);
  };
}
