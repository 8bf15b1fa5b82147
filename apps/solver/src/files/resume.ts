import { type Case, type CheckpointSummary, inspectCheckpoint } from '@schwarzkit/cases';
import { InputError, isInputError } from '@schwarzkit/core';
import { CheckpointFolder, storedAt } from './checkpoint-folder.js';
import type { ResultFolder } from './result-folder.js';

/** A checkpoint to go on from, the folder of its run, and the later ones there that are damaged. */
export interface Resumable extends CheckpointSummary {
  readonly path: string;
  readonly run: string;
  readonly damaged: readonly string[];
}

/** The latest sound checkpoint of one run, if it suits the case. Each that is passed over adds to `refusals`. */
function latestOf(given: Case, run: string, refusals: InputError[]): Resumable | undefined {
  const paths = new CheckpointFolder(run).list();
  for (const [k, path] of paths.entries()) {
    try {
      return { ...inspectCheckpoint(given, storedAt(path)), path, run, damaged: paths.slice(0, k) };
    } catch (error) {
      if (!isInputError(error)) throw error;
      refusals.push(error);
      if (error.code !== 'checkpoint-damaged') break;
    }
  }
  return undefined;
}

/**
 * Where to go on, among the folders of some runs, the latest first. Runs of one case have the same bits, so the furthest
 * is best; one with an earlier end comes second. Undefined if there is no checkpoint, and an error if none will do.
 */
function chooseCheckpoint(
  given: Case,
  runs: readonly string[],
  warn: (warning: string) => void,
): Resumable | undefined {
  const refusals: InputError[] = [];
  const found = runs.flatMap((run) => latestOf(given, run, refusals) ?? []);
  const best = found.sort((a, b) => b.end - a.end || b.time - a.time).at(0);
  const damage = refusals.filter(({ code }) => code === 'checkpoint-damaged').flatMap(({ faults }) => faults);
  if (best) {
    const instead = `Going on from "${best.path}", at t = ${Number(best.time.toPrecision(8))}.`;
    for (const { file, message } of damage) warn(`${file}: ${message} ${instead}`);
    return best;
  }
  if (refusals.length === 0) return undefined;
  throw refusals.find(({ code }) => code !== 'checkpoint-damaged') ?? new InputError('checkpoint-damaged', damage);
}

/** Finds the checkpoint to go on from, and makes the folder ready for that. `workers` defaults to as many as then. */
export function takeUp(
  given: Case,
  folder: ResultFolder,
  warn: (warning: string) => void,
  workers?: number,
): Resumable | undefined {
  const { out } = folder;
  const from = chooseCheckpoint(given, [...folder.drafts, out], warn);
  if (!from) {
    const why = given.time ? `There is no checkpoint in "${out}"` : 'A steady case has no checkpoints';
    warn(`${why}, so the run starts from the beginning.`);
    return undefined;
  }
  const lost = folder.takeUp(from);
  if (lost.length > 0) warn(`Earlier pictures are missing or changed, ${lost.length} in all, from ${lost[0]} on.`);
  if (workers !== undefined && workers !== from.ranks)
    warn(`The number of workers was ${from.ranks} and is now ${workers}, so the last digits may differ.`);
  return from;
}
