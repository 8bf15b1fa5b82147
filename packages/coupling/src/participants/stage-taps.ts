import type { DiscreteModel, Share } from '@schwarzkit/core';
import type { Stage } from '@schwarzkit/time-integrators';
import type { SolvedStage } from './stage-solver.js';

/** The equation that a model is solving. Whatever else it depends on is unchanged while `feeds` is. */
export interface StageInHand {
  readonly stage: Stage | { readonly time: number };
  readonly guess: Float64Array;
  readonly feeds: number;
  readonly tolerance: number;
}

/** What a port does with the equations of each stage, beyond its closure. */
export interface StageTap {
  /** Makes the closure's datum from what came in. */
  datum?(incoming: Float64Array, inHand: StageInHand): Float64Array;
  /** The flux to give out. */
  flux?(solved: SolvedStage, inHand: StageInHand): Float64Array;
  /** What it remembers, as plain data. It is saved with the participant. */
  save?(): unknown;
  restore?(saved: unknown): void;
}

/** A share of a solved stage's residual, with the terms that the stage took as known. */
export function shareOfStage(
  model: DiscreteModel,
  share: Share,
  { at }: SolvedStage,
  { stage }: StageInHand,
): Float64Array {
  const [sum, term] = [0, 1].map(() => new Float64Array(at.state.length));
  for (const { weight, ...instant } of [{ ...at, weight: 1 }, ...('known' in stage ? stage.known : [])]) {
    model.addShare?.(instant, share, term.fill(0));
    for (let i = 0; i < sum.length; i++) sum[i] += weight * term[i];
  }
  return sum;
}
