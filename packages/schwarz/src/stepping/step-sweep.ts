// Sweeps that converge by themselves, so that a time step can stop after a few. Sources: Tai, Numer. Methods Partial
// Differential Equations 14 (1998), 27-46; Zhang, Fu and Guo, J. Appl. Math. Comput. (2015).
import type { LocalSolver } from '@schwarzkit/core';
import { colourSets } from '../corrections/colours.js';
import { damped, errorOperator, sum } from '../corrections/combinators.js';
import type { Correction } from '../corrections/correction.js';
import type { Decomposition, DistributedSystem } from '../decomposition/decomposition.js';
import { pick } from '../distributed/indices.js';
import { additiveSchwarz, harmonicSchwarz, restrictedSchwarz } from '../methods/one-level.js';

/**
 * - `averaged`: Σ Rᵢᵀ Aᵢ⁻¹ Rᵢ over the number of colours. It contracts on every symmetric positive definite system.
 * - `restricted`: Σ Rᵢᵀ Dᵢ Aᵢ⁻¹ Rᵢ, where Dᵢ cuts the overlap away.
 * - `weighted`: Σ Rᵢᵀ Aᵢ⁻¹ Dᵢ Rᵢ, where Dᵢ is a ramp across the overlap.
 */
export type SweepVariant = 'averaged' | 'restricted' | 'weighted';

/** One sweep of a time step. */
export interface StepSweep {
  readonly correction: Correction;
  /** The number of corrections that it is the mean of. */
  readonly terms: number;
  /** Whether it can turn an error into its negative, which an odd number of sweeps then leaves so. */
  readonly alternates: boolean;
}

/** Collective. A sweep over the subdomains alone. It talks only to neighbours. */
export function stepSweep(parts: Decomposition, variant: SweepVariant, solver?: LocalSolver): StepSweep {
  if (variant === 'averaged') {
    const sets = parts.subdomains.map(({ unknowns, interior }) => pick(unknowns, interior));
    const { count } = colourSets(parts.matrix, sets);
    return { correction: damped(additiveSchwarz(parts, { solver }), 1 / count), terms: count, alternates: false };
  }
  const correction =
    variant === 'restricted'
      ? restrictedSchwarz(parts, { solver, weights: 'core' })
      : harmonicSchwarz(parts, { solver });
  return { correction, terms: 1, alternates: parts.count > 1 };
}

/** Takes a coarse correction into a sweep's mean, as one more term. All terms see the same residual. */
export function withCoarseTerm({ correction, terms }: StepSweep, coarse: Correction): StepSweep {
  const share = 1 / (terms + 1);
  return { correction: sum(damped(correction, 1 - share), damped(coarse, share)), terms: terms + 1, alternates: false };
}

/** Sweeps that let the slowest error take over, and then those that it is measured by. */
const [SETTLING, MEASURED] = [30, 10];

/** Collective. The factor by which a sweep shrinks the slowest error, by a power iteration that is alike on any ranks. */
export function sweepContraction(system: DistributedSystem, { correction }: StepSweep): number {
  const { context, size, rowDistribution } = system.matrix;
  const { ops, width } = context;
  const E = errorOperator(correction);
  const error = context.vector(size);
  // Positive, as the slowest error of diffusion is, and rough enough to hold every other.
  const { first, size: given } = system.callerRows ?? { first: 0, size: rowDistribution.total };
  error.set(
    system.share(Float64Array.from({ length: width * given }, (_, i) => 1 + Math.sin((width * first + i) ** 2))),
  );
  let logarithm = 0;
  for (let k = 0; k < SETTLING + MEASURED; k++) {
    E.apply(error, error);
    const factor = ops.norm(error);
    if (factor < Number.EPSILON) return 0;
    ops.scale(1 / factor, error);
    if (k >= SETTLING) logarithm += Math.log(factor);
  }
  return Math.exp(logarithm / MEASURED);
}
