import { sequence, sum, symmetrized } from '../corrections/combinators.js';
import type { Correction } from '../corrections/correction.js';

/**
 * With the coarse correction Q and the local one M:
 * - `additive`: Q + M.
 * - `deflated`: Q + M (I − A Q), the coarse solve first. Not symmetric.
 * - `balanced`: Q + (I − Q A) M (I − A Q). Symmetric if M is, for two coarse solves.
 * - `cycle`: M, then Q, then Mᴴ. Symmetric even if M is not, provided that M converges alone.
 * - `repeated`: M, then Q, then M again. A sweep converges faster so than by `cycle`, but is not symmetric.
 */
export type Composition = 'additive' | 'deflated' | 'balanced' | 'cycle' | 'repeated';

export interface TwoLevelOptions {
  readonly local: Correction;
  readonly coarse: Correction;
  /** Default: `balanced` where that keeps CG in reach, else `deflated`. */
  readonly composition?: Composition;
}

/** Joins a local correction, which damps rough errors, to a coarse one, which carries smooth errors across the domain. */
export function twoLevel({ local, coarse, composition }: TwoLevelOptions): Correction {
  const { traits } = local.matrix;
  const definite = traits.definite && local.traits.definite && coarse.traits.definite;
  switch (composition ?? (definite ? 'balanced' : 'deflated')) {
    case 'additive':
      return sum(local, coarse);
    case 'deflated':
      return sequence(coarse, local);
    case 'balanced':
      return sequence(coarse, local, coarse);
    case 'repeated':
      return sequence(local, coarse, local);
    case 'cycle':
      return traits.symmetric ? symmetrized(local, coarse) : sequence(local, coarse, local);
  }
}
