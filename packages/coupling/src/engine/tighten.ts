import { isSolveError, type SolveReport } from '@schwarzkit/core';
import type { Exchange } from './exchange.js';
import type { Cluster } from './schedule.js';
import type { Sweep } from './sweep.js';

/** The most accuracy that is asked of a participant. */
export const TIGHTEST = 1e-14;

/**
 * Iterates, and if the noise of iterative inner solves ends that, goes on from the best iterate with the tightest ones.
 * No fixed margin is enough: beside a far better conductor, a side's flux is a small part of the datum that it is given.
 */
export function tightening(
  cluster: Cluster,
  exchange: Exchange,
  sweep: Sweep,
  iterate: () => SolveReport,
): SolveReport {
  try {
    return iterate();
  } catch (error) {
    if (!isSolveError(error) || error.code !== 'round-off') throw error;
    const { report: before, solution } = error;
    const iterative = cluster.participants.some(({ collective }) => collective);
    if (!iterative || !before || solution?.length !== sweep.start.length || !exchange.tighten(TIGHTEST)) throw error;
    sweep.start = solution;
    const report = iterate();
    const history = [...before.history, ...report.history];
    return { ...report, iterations: before.iterations + 1 + report.iterations, history };
  }
}
