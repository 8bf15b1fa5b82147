import { gaussSeidel } from '@schwarzkit/linalg';
import { aggregationBasis, type AggregationOptions } from '../coarse/aggregation/basis.js';
import { coarseCorrection, type LevelSolver } from '../coarse/coarse-correction.js';
import { sequence } from '../corrections/combinators.js';
import type { Correction } from '../corrections/correction.js';
import { relaxation } from '../corrections/relaxation.js';
import { replicatedSolve } from '../corrections/replicated.js';
import type { Level } from '../decomposition/decomposition.js';
import { twoLevel } from './two-level.js';

export interface MultigridOptions extends AggregationOptions {
  /** The correction before the coarse one; its adjoint follows. Default: Gauss-Seidel. */
  readonly smoother?: LevelSolver;
  /** A level with no more unknowns than this is factorized. Default: 2000. */
  readonly coarsest?: number;
}

/** A level that keeps more than this share of its unknowns is not worth another. */
const STALLED = 0.8;

/**
 * Collective. Algebraic multigrid, a V-cycle on smoothed aggregation: two-level Schwarz whose subdomains are single
 * unknowns, and whose coarse problem is solved in the same way.
 */
export function multigrid(level: Level, options: MultigridOptions = {}): Correction {
  const { smoother, coarsest = 2000 } = options;
  const { rowDistribution, traits, context } = level.matrix;
  if (rowDistribution.total <= coarsest) return replicatedSolve(level);
  context.communicator.throwIfCancelled();

  const basis = aggregationBasis(level, options);
  if (basis.distribution.total > STALLED * rowDistribution.total) return replicatedSolve(level);
  const coarse = coarseCorrection(level, basis, (next) => multigrid(next, options));
  if (smoother || traits.symmetric) {
    return twoLevel({ local: (smoother ?? relaxation)(level), coarse, composition: 'cycle' });
  }
  // Without symmetry the way back is no adjoint, but sweeping both ways still follows a flow in either direction.
  return sequence(relaxation(level), coarse, relaxation(level, gaussSeidel({ sweeps: 'b' })));
}
