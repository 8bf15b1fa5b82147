// Source: Holst and Vandewalle, "Schwarz methods: to symmetrize or not to symmetrize", Theorems 2 and 4.
import { aggregationBasis, type AggregationOptions } from '../coarse/aggregation/basis.js';
import { classicalBasis } from '../coarse/classical/basis.js';
import { coarseCorrection, type CoarseBasis } from '../coarse/coarse-correction.js';
import { onFewerRanks } from '../corrections/agglomeration.js';
import { sequence, sum } from '../corrections/combinators.js';
import type { Correction } from '../corrections/correction.js';
import { gatheredSolve } from '../corrections/gathered.js';
import type { Level } from '../decomposition/decomposition.js';
import { busyRanks } from '../distributed/distribution.js';
import { checkNested, coarsenings, nestedBasis, type CoarseOperator } from '../nested/nested-basis.js';
import { smoothingSteps, smoothingWords, type SmoothingOptions } from '../nested/smoothing.js';

export interface MultigridOptions extends AggregationOptions, SmoothingOptions {
  /**
   * `algebraic` is smoothed aggregation. `classical` keeps some of the unknowns of a scalar problem, and follows
   * flows. `geometric` lowers the degree, then undoes the mesh's refinements, and goes on by aggregation if that
   * leaves too many unknowns. Default: `algebraic`, unless `operator` is `rediscretized`.
   */
  readonly coarsening?: 'algebraic' | 'classical' | 'geometric';
  /** The matrices of the geometric levels. Default: `galerkin`. */
  readonly operator?: CoarseOperator;
  /** Default: `multiplicative`, the V-cycle. An `additive` level smooths by `pre` and `post` as one word. */
  readonly cycle?: 'multiplicative' | 'additive';
  /** A level with no more unknowns than this is factorized. Default: 2000, or 500 for a scalar algebraic ladder. */
  readonly coarsest?: number;
}

/** Coarsening that keeps more than this share of the unknowns is not worth a level. */
const STALLED = 0.8;
/** With fewer unknowns to a rank, its messages take longer than its work, and its rim cuts most aggregates. */
const FEW = 200;
/** What a rank has after such a level has moved to fewer. */
const AMPLE = 1000;

/**
 * Collective. Multigrid: two-level Schwarz whose subdomains are single unknowns, and whose coarse problem is solved in
 * the same way. With smoothers S before and S̄ after, and the coarse correction Q = P B_coarse Pᴴ,
 * - multiplicative: I − B A = (I − S̄ A)(I − Q A)(I − S A), symmetric if S̄ = Sᴴ;
 * - additive: B = S + Q, symmetric if S is.
 * Neither needs the coarse matrices to be Galerkin products.
 */
export function multigrid(finest: Level, options: MultigridOptions = {}): Correction {
  const { operator, cycle, smoother } = options;
  const { coarsening = operator === 'rediscretized' ? 'geometric' : 'algebraic' } = options;
  const { coarsest = coarsening === 'geometric' || finest.nodeStart ? 2000 : 500 } = options;
  const { pre, post } = smoothingWords(options);
  if (coarsening === 'geometric') checkNested(finest.discretized?.problem, 'coarsening');

  function basisOf(level: Level): CoarseBasis | undefined {
    const { total } = level.matrix.rowDistribution;
    if (total <= coarsest) return undefined;
    const [step] = coarsening === 'geometric' ? coarsenings(level) : [];
    if (step) return nestedBasis(level, [step], operator);
    const basis = (coarsening === 'classical' ? classicalBasis : aggregationBasis)(level, options);
    return basis.distribution.total > STALLED * total ? undefined : basis;
  }

  function solver(level: Level): Correction {
    level.matrix.context.communicator.throwIfCancelled();
    const { total } = level.matrix.rowDistribution;
    const busy = busyRanks(level.matrix.rowDistribution).length;
    const movable = busy > 1 && total > coarsest && !level.discretized;
    if (movable && total < FEW * busy) return onFewerRanks(level, total / AMPLE, solver);
    const basis = basisOf(level);
    // Each rank coarsens its own unknowns, so what stalls on many may go on with fewer.
    if (!basis) return movable ? onFewerRanks(level, busy / 8, solver) : gatheredSolve(level);
    const coarse = coarseCorrection(level, basis, solver);
    const steps = smoothingSteps(level, smoother);
    return cycle === 'additive'
      ? sum(sequence(...steps(pre + post)), coarse)
      : sequence(...steps(pre), coarse, ...steps(post));
  }
  return solver(finest);
}
