import type { Figure } from './figures.js';
import { Ledger, type Check, type Difference } from './ledger.js';

/** `quick` takes seconds, for tests; `standard` under a minute; `full` adds the large tables. */
export type Effort = 'quick' | 'standard' | 'full';

export interface Paper {
  readonly name: string;
  readonly citation: string;
  run(ledger: Ledger, effort: Effort): void;
}

export interface Reproduction {
  readonly name: string;
  readonly citation: string;
  readonly checks: readonly Check[];
  readonly differences: readonly Difference[];
  /** For `plotSvg` and `plotCsv`. */
  readonly figures: readonly Figure[];
}

/** Recomputes a paper's results, and sets each beside what is expected. */
export function reproduce(paper: Paper, effort: Effort = 'standard'): Reproduction {
  const ledger = new Ledger();
  paper.run(ledger, effort);
  const { checks, differences, figures } = ledger;
  return { name: paper.name, citation: paper.citation, checks, differences, figures };
}
