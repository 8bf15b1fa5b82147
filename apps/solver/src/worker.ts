import { type CaseProgress, runMatrix } from '@schwarzkit/cases';
import type { Communicator } from '@schwarzkit/core';
import { readOnRank, runOnRank } from './case-rank.js';
import { PluginModules } from './files/plugin-modules.js';
import { type Job, type Jobs, now, type Outcome } from './jobs.js';
import { solveScattered } from './solve-scattered.js';

/** Seconds between reports of the same stage. */
const INTERVAL = 0.05;

/** The program that every rank runs. */
export default async function rank(
  communicator: Communicator,
  job: Job,
  supervisor: { post(message: CaseProgress): void },
): Promise<Outcome<Jobs[keyof Jobs]['answer']> | undefined> {
  const registry = await new PluginModules().registry(job.modules);
  // Only rank 0's clock is used, since machines differ. It is read once all are ready.
  communicator.allReduce(new Float64Array(1), 'max');
  const began = now();
  const leads = communicator.rank === 0;

  const last = new Map<string, number>();
  let stage = '';
  let transient = false;
  function onProgress(progress: CaseProgress): void {
    // Stages take turns within a time step, so there only the clock limits them.
    const news = progress.stage !== stage && !transient;
    const due = leads && (news || now() - (last.get(progress.stage) ?? 0) > INTERVAL);
    if (!due && progress.warning === undefined) return;
    last.set((stage = progress.stage), now());
    supervisor.post(progress);
  }

  if (job.kind === 'matrix-files') {
    const answer = solveScattered(job.task, { registry, communicator, onProgress });
    return leads ? { answer, began } : undefined;
  }
  if (job.kind === 'matrix') {
    const answer = runMatrix(job.task.system, job.task.settings, { registry, communicator, onProgress });
    return leads ? { answer, began } : undefined;
  }
  const place = { communicator, onProgress };
  const ready = job.kind === 'file' ? await readOnRank(job.task, place) : { task: job.task, registry, read: undefined };
  const { case: given, draft, resume } = ready.task;
  if (job.kind === 'file')
    onProgress({ stage: 'starting workers', end: draft === undefined ? undefined : given.time?.end });
  transient = given.time !== undefined;
  const answer = runOnRank(ready.task, ready.registry, place);
  return answer && { answer: { ...answer, draft, resume }, began, read: ready.read };
}
