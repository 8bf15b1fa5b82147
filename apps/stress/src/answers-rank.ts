// The program that every rank runs for `pnpm stress answers`.
import { type Communicator, defaultRegistry } from 'schwarzkit';
import { coupledTrial } from './answers/coupled-trial.js';
import { Draws } from './answers/draws.js';
import { systemTrial } from './answers/system-trial.js';
import { type Trial, type Verdict, verdictOn } from './answers/trial.js';

/** The problems for one set of ranks. */
export interface Batch {
  readonly seed: number;
  readonly nodes: number;
  readonly trials: readonly number[];
}

/** What rank 0 posts for each. */
export type Finding = Verdict & Omit<Trial, 'judge'> & { readonly trial: number; readonly workers: number };

export default async function judgeAll(
  communicator: Communicator,
  { seed, nodes, trials }: Batch,
  supervisor: { post(finding: Finding): void },
): Promise<void> {
  const registry = defaultRegistry();
  for (const trial of trials) {
    const draws = new Draws(seed, trial);
    const drawn = (draws.chance(0.25) ? coupledTrial : systemTrial)(draws, nodes, registry, communicator);
    let verdict: Verdict;
    try {
      verdict = await drawn.judge();
    } catch (error) {
      // Making a problem and its direct solve must not fail.
      verdict = { ...verdictOn(error), ending: 'defect' };
    }
    const { kind, description } = drawn;
    if (communicator.rank === 0) supervisor.post({ trial, workers: communicator.size, kind, description, ...verdict });
  }
}
