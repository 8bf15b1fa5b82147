import type { Instant, TimeStep } from '@schwarzkit/core';
import type { Stage, TimeLevel } from '@schwarzkit/time-integrators';
import type { ClosedSystem } from './closed-system.js';

/** A level with the one before it, so that a prediction survives rollback and a checkpoint. */
export interface RememberingLevel extends TimeLevel {
  readonly before?: Instant;
}

/** The step that a stage belongs to. */
export interface StepInHand extends Pick<TimeStep, 'end' | 'runEnd' | 'order'> {
  readonly from: RememberingLevel;
}

/** What a linear solver is told of a stage whose correction will be added to `guess`. */
export function timeStepOf(step: StepInHand, stage: Stage, guess: Float64Array, system: ClosedSystem): TimeStep {
  const { from, end, runEnd, order } = step;
  const { time, state, before } = from;
  const predict = (past: Instant): Float64Array => {
    const reach = (stage.time - time) / (time - past.time);
    return system.select(state.map((value, i) => value - guess[i] + reach * (value - past.state[i])));
  };
  // A stage that is a mean over the step's two ends leaves the end itself to extrapolation.
  return {
    end,
    runEnd,
    order,
    start: time,
    undamped: stage.blend !== undefined,
    predicted: before && (() => predict(before)),
  };
}
