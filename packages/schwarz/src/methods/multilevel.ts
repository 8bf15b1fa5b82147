import { graphOf, partition } from '@schwarzkit/graph';
import { coarseLevel, type CoarseSpace } from '../coarse/coarse-space.js';
import { nearNullSpace } from '../coarse/polynomial.js';
import { onFewerRanks } from '../corrections/agglomeration.js';
import type { Correction } from '../corrections/correction.js';
import { gatheredSolve, shiftingIfSingular } from '../corrections/gathered.js';
import type { Decomposition, Level } from '../decomposition/decomposition.js';
import { growParts } from '../decomposition/row-subdomains.js';
import { multiplicativeSchwarz } from './one-level.js';
import { twoLevel } from './two-level.js';

/** Collective. Cuts a level into about this many subdomains, from its matrix alone. Each rank cuts its own unknowns. */
export function decomposeLevel(
  level: Level,
  { subdomains, overlap = 1 }: { subdomains: number; overlap?: number },
): Decomposition {
  const { size, total } = level.matrix.rowDistribution;
  const count = size === 0 ? 0 : Math.min(size, Math.max(1, Math.round((subdomains * size) / total)));
  const partOf = count > 1 ? partition(graphOf(level.matrix.inner), count) : new Int32Array(size);
  return growParts(level, { count, partOf }, overlap);
}

export interface MultilevelOptions {
  /** How many subdomains each level has, from this one down. The level below the last is factorized. */
  readonly subdomains: readonly number[];
  /** One that needs no mesh. Default: the near-null space. */
  readonly space?: CoarseSpace;
}

/**
 * Collective. Schwarz on a level and again on each of its coarse levels: a solver for coarse problems that have
 * outgrown a factorization. Its sweeps are multiplicative and return, so it contracts, and whatever is built on it
 * stays definite; additive ones could overshoot.
 */
export function multilevelSchwarz(
  level: Level,
  { subdomains, space = nearNullSpace() }: MultilevelOptions,
): Correction {
  if (subdomains.length === 0 || level.matrix.rowDistribution.total === 0) return gatheredSolve(level);
  // A rank with unknowns has a subdomain, so only as many may keep any.
  return onFewerRanks(level, subdomains[0], (moved) => {
    const parts = decomposeLevel(moved, { subdomains: subdomains[0] });
    const coarse = coarseLevel(parts, space, (next) =>
      multilevelSchwarz(next, { subdomains: subdomains.slice(1), space }),
    );
    return twoLevel({
      local: multiplicativeSchwarz(parts, { solver: shiftingIfSingular() }),
      coarse,
      composition: 'cycle',
    });
  });
}
