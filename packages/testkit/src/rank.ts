import type { Communicator } from '@schwarzkit/core';
import { solveDivided } from './probes/problems.js';
import { loadSubject, type SuiteOptions } from './subject.js';

/** The program of each worker. Rank 0 returns the history of the residual in each setting. */
export default async function rank(
  communicator: Communicator,
  { module, ...options }: SuiteOptions & { module: string },
): Promise<(readonly number[] | undefined)[]> {
  const subject = await loadSubject(module, options);
  const histories = [];
  for (const setting of subject.settings) histories.push((await solveDivided(setting, subject, communicator))?.history);
  return histories;
}
