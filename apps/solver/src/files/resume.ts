import { type Case, type CheckpointSummary, inspectCheckpoint } from '@schwarzkit/cases';
import { InputError, isInputError } from '@schwarzkit/core';
import { CheckpointFolder, storedAt } from './checkpoint-folder.js';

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
export function chooseCheckpoint(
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
