import type { Plugin } from '@schwarzkit/core';
import type { Correction } from '../corrections/correction.js';
import type { Decomposition } from '../decomposition/decomposition.js';
import { multigrid } from '../methods/multigrid.js';
import { coarseCorrection, type CoarseBasis, type LevelSolver } from './coarse-correction.js';

/** A recipe for the coarse vectors of a decomposition. `basis` is collective. */
export interface CoarseSpace {
  basis(parts: Decomposition): CoarseBasis;
}

export interface CoarseSpacePlugin<Options = unknown, Input = unknown> extends Plugin<'coarse-space', Options, Input> {
  /**
   * `mesh`: positions, or matrices assembled on subdomains. `definite`: a symmetric positive definite system.
   * `nested`: a problem that can `coarsen`.
   */
  readonly needs?: readonly ('mesh' | 'definite' | 'nested')[];
  create(options: Options): CoarseSpace;
}

declare module '@schwarzkit/core' {
  interface PluginKinds {
    'coarse-space': CoarseSpacePlugin;
  }
}

export function defineCoarseSpace<Options, Input>(
  plugin: Omit<CoarseSpacePlugin<Options, Input>, 'kind'>,
): CoarseSpacePlugin<Options, Input> {
  return { ...plugin, kind: 'coarse-space' };
}

/** Up to here a factorization of the coarse matrix costs less than the iterations that an inexact solve would add. */
const FACTORIZED = 20_000;
/** All ranks wait for the one that holds the factors. Beyond this many, these shrink in proportion, to a tenth. */
const PATIENT_RANKS = 16;

/** Factorizes a small coarse level, and gives a large one multigrid. */
export const coarseSolver: LevelSolver = (level) => {
  const share = Math.min(1, Math.max(0.1, PATIENT_RANKS / level.matrix.context.communicator.size));
  return multigrid(level, { coarsest: share * FACTORIZED });
};

/** Collective. The correction on a coarse space. By default a small one is factorized, and a large one gets multigrid. */
export function coarseLevel(
  parts: Decomposition,
  space: CoarseSpace,
  solver: LevelSolver = coarseSolver,
): Correction & { readonly coarseSize: number } {
  const basis = space.basis(parts);
  return Object.assign(coarseCorrection(parts, basis, solver), { coarseSize: basis.distribution.total });
}
