// One rank's part in running a case.
import { type Case, type CaseProgress, exhibitsOf, type ResultFile, resultFiles, runCase } from '@schwarzkit/cases';
import { type Communicator, isInputError, type Registry } from '@schwarzkit/core';
import { collectively } from '@schwarzkit/parallel';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { readCaseFile } from './files/case-file.js';
import { storedAt } from './files/checkpoint-folder.js';
import { draftWriter } from './files/draft-writer.js';
import { ResultFolder } from './files/result-folder.js';
import { takeUp } from './files/resume.js';
import { type Jobs, now } from './jobs.js';

/** Where a rank is. */
interface Place {
  readonly communicator: Communicator;
  readonly onProgress: (progress: CaseProgress) => void;
}

/** Collective. Warns if rank 0 does not find the last file that each rank wrote, as where each machine has its own disk. */
function checkShared({ communicator, onProgress }: Place, path: string | undefined): void {
  const unseen = communicator.gather(path)?.findIndex((theirs) => theirs !== undefined && !existsSync(theirs)) ?? -1;
  if (unseen < 0) return;
  const warning = `Rank 0 cannot see what rank ${unseen} wrote, which stays in the "partial" folder on its machine. Put the results on a file system that all share.`;
  onProgress({ stage: 'preparing the results', warning });
}

/** Collective. Runs a case that has been read. Only rank 0 has an answer. */
export function runOnRank(
  { case: given, verify, draft, resume, stop }: Jobs['case']['task'],
  registry: Registry,
  place: Place,
): Jobs['case']['answer'] | undefined {
  const writer = draft === undefined ? undefined : draftWriter(draft);
  let written: string | undefined;
  function onFile(file: ResultFile): void {
    writer?.onFile?.(file);
    written = join(draft as string, file.name);
  }
  const result = runCase(given, {
    ...{ ...place, registry, verify, onFailure: 'return' },
    ...(writer && { ...writer, onFile, scene: true }),
    resume: resume === undefined ? undefined : storedAt(resume),
    shouldStop: stop && (() => Atomics.load(stop, 0) !== 0),
  });
  checkShared(place, written);
  if (!result) return undefined;
  place.onProgress({ stage: 'preparing the results' });
  const files = draft === undefined ? [] : resultFiles(result, { zlib: deflateSync });
  return { summary: result.summary, files, exhibits: exhibitsOf(result), failure: result.failure?.message };
}

/** Collective. The folder that the run's files grow in, and the checkpoint to go on from. */
function openFolder(
  given: Case,
  { out, resume }: Jobs['file']['task'],
  { communicator, onProgress }: Place,
): { draft?: string; resume?: string } {
  const opened = collectively(communicator, () => {
    if (communicator.rank > 0 || out === undefined) return {};
    const folder = new ResultFolder(out);
    const warn = (warning: string): void => onProgress({ stage: 'reading', warning });
    const from = resume ? takeUp(given, folder, warn, communicator.size) : undefined;
    return { draft: folder.draft, resume: from?.path };
  });
  return communicator.broadcast(opened);
}

/** Collective. Reads a case file together with the other ranks, so that none need hold a whole mesh. */
export async function readOnRank(
  task: Jobs['file']['task'],
  place: Place,
): Promise<{ task: Jobs['case']['task']; registry: Registry; read: number }> {
  const { file, options, verify, stop } = task;
  const started = now();
  function prepared({
    case: given,
    registry,
  }: {
    case: Case;
    registry: Registry;
  }): Awaited<ReturnType<typeof readOnRank>> {
    const { draft, resume } = openFolder(given, task, place);
    return {
      task: { case: given, verify, draft, resume, stop: draft === undefined ? undefined : stop },
      registry,
      read: now() - started,
    };
  }
  try {
    return prepared(await readCaseFile(file, options, { communicator: place.communicator, verify }));
  } catch (error) {
    if (!isInputError(error) || error.code !== 'checkpoint-whole') throw error;
    place.onProgress({ stage: 'reading', warning: 'The checkpoint is of whole meshes, so every rank holds them.' });
    return prepared(await readCaseFile(file, options));
  }
}
