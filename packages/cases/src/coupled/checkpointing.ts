import { type Communicator, SolveError } from '@schwarzkit/core';
import type { Case, Timing } from '../case/case.js';
import { type CheckpointFile, checkpointWriter, type StoredCheckpoint } from '../checkpoint/checkpoint.js';
import { type Running, type Standing, takeSnapshot } from './snapshot.js';

/** How a transient run is saved, stopped and taken up again. */
export interface CheckpointOptions {
  /** Stores a file before it returns. Every rank gives its own, as often as `output.checkpointEvery` says. */
  readonly onCheckpoint?: (file: CheckpointFile) => void;
  /** Without that key, the seconds of work after which a checkpoint is due. Default: 600. */
  readonly checkpointSeconds?: number;
  /** Asked after each window. If any rank says yes, all give a checkpoint and throw a `cancelled` SolveError. */
  readonly shouldStop?: () => boolean;
  /** The checkpoint to go on from. */
  readonly resume?: StoredCheckpoint;
}

/** Collective. Whether any rank has each wish. */
function anyRank(communicator: Communicator, ...wishes: boolean[]): boolean[] {
  const votes = Float64Array.from(wishes, Number);
  communicator.allReduce(votes, 'max');
  return Array.from(votes, Boolean);
}

/** Makes the collective function that ends each window: it saves where that is due, and stops where that is asked. */
export function checkpointing(
  given: Case,
  { end, output: { checkpointEvery: every } }: Timing,
  running: Running,
  { onCheckpoint, checkpointSeconds = 600, shouldStop, resume }: CheckpointOptions,
): (standing: Standing) => void {
  const { coupling, recorder } = running;
  const write = onCheckpoint && checkpointWriter(given, coupling.communicator, onCheckpoint);
  if (!write && !shouldStop) return () => undefined;
  let since = performance.now();
  // A run that has had a checkpoint ends with one, from which it can be extended.
  let closes = every !== undefined || resume !== undefined;
  return (standing) => {
    const { time, windows } = standing.reached;
    const ended = time >= end;
    const isLate = performance.now() - since >= 1000 * checkpointSeconds;
    const [stops, late] = anyRank(coupling.communicator, !ended && !!shouldStop?.(), isLate);
    const due = (ended && closes) || (every === undefined ? late : windows % every === 0);
    if (write && (due || stops)) {
      const state = (): unknown =>
        takeSnapshot(running, { ...standing, links: ended ? coupling.linkReports() : undefined });
      write({ time, end, windows, pictures: recorder.pictures }, state);
      [since, closes] = [performance.now(), true];
    }
    if (!stops) return;
    const when = `t = ${Number(time.toPrecision(8))} of ${Number(end.toPrecision(8))}`;
    throw new SolveError('cancelled', `It was stopped at ${when}${write ? ', and a checkpoint was saved' : ''}.`);
  };
}
