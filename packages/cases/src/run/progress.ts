import type { Progress } from '@schwarzkit/core';
import type { SolverSettings } from '../solver/index.js';

/** News from a run, with what is known of the system that it is about. */
export interface CaseProgress extends Progress {
  readonly domain?: string;
  /** In a transient run: the time reached, and the one to reach. */
  readonly time?: number;
  readonly end?: number;
  readonly unknowns?: number;
  /** As the settings ask. Undefined where the solver chooses. */
  readonly subdomains?: number;
}

/** What progress says of a system. */
export function aboutSystem(unknowns: number, { subdomains }: SolverSettings): Omit<CaseProgress, 'stage'> {
  return { unknowns, subdomains: Array.isArray(subdomains) ? subdomains.reduce((a, b) => a * b) : subdomains };
}
