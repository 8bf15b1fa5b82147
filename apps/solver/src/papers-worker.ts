import type { Communicator } from '@schwarzkit/core';
import { papers, reproduce, type Effort, type Reproduction } from '@schwarzkit/papers';

export interface PapersJob {
  readonly names: readonly string[];
  readonly effort: Effort;
}

/** The ranks take the papers in turns, and each reproduces its own alone. */
export default function rank(
  { rank: self, size }: Communicator,
  { names, effort }: PapersJob,
  supervisor: { post(name: string): void },
): Reproduction[] {
  return papers
    .filter(({ name }) => names.includes(name) && names.indexOf(name) % size === self)
    .map((paper) => {
      supervisor.post(paper.name);
      return reproduce(paper, effort);
    });
}
