import { type CaseProgress, resultFiles, runCase, runMatrix } from '@schwarzkit/cases';
import type { Communicator } from '@schwarzkit/core';
import { PluginModules } from './files/plugin-modules.js';
import { type Job, type Jobs, now, type Outcome } from './jobs.js';

/** Seconds between reports of the same stage. */
const INTERVAL = 0.05;

/** The program that every rank runs. */
export default async function rank(
  communicator: Communicator,
  job: Job,
  supervisor: { post(message: CaseProgress): void },
): Promise<Outcome<Jobs[keyof Jobs]['answer']> | undefined> {
  const registry = await new PluginModules().registry(job.modules);
  const began = Math.max(...communicator.allGather(now()));
  const leads = communicator.rank === 0;

  let last = { stage: '', time: 0 };
  function onProgress(progress: CaseProgress): void {
    const due = leads && (progress.stage !== last.stage || now() - last.time > INTERVAL);
    if (!due && progress.warning === undefined) return;
    last = { stage: progress.stage, time: now() };
    supervisor.post(progress);
  }

  if (job.kind === 'matrix') {
    const answer = runMatrix(job.task.system, job.task.settings, { registry, communicator, onProgress });
    return leads ? { answer, began } : undefined;
  }
  const result = runCase(job.task.case, { registry, communicator, verify: job.task.verify, onProgress });
  if (!result) return undefined;
  onProgress({ stage: 'preparing the results' });
  return { answer: { summary: result.summary, files: job.task.files ? resultFiles(result) : [] }, began };
}
