import { InputError, SolveError } from '@schwarzkit/core';
import { checkPositive, demand, roundingOf } from '../checks.js';
import type { TimeLevel } from '../contract.js';

/** All that a controller remembers. `{ step }` starts it. */
export interface StepControlState {
  /** The step to try next. */
  readonly step: number;
  /** The error of the last accepted step, over the tolerance. */
  readonly ratio?: number;
  /** How many tries in a row have been rejected. */
  readonly rejections?: number;
}

export interface StepController {
  /** Where a step from `time` should end, so as to land on `stop` without a sliver. Throws if the step has collapsed. */
  propose(state: StepControlState, time: number, stop: number): number;
  /** Judges a step of that length by its `errorNorm`. For a step that failed, the error is Infinity. */
  judge(state: StepControlState, step: number, error: number): { accepted: boolean; state: StepControlState };
}

const SAFETY = 0.9;
const [LEAST_FACTOR, MOST_FACTOR] = [0.1, 5];
/** A step that could grow by less than this stays, and with it the caller's factorization. */
const DEAD_BAND = 1.2;
const MOST_REJECTIONS = 40;

/**
 * The PI controller of Gustafsson (1991). With ρ the error over the tolerance and k its power of the step, an integrator's
 * `errorOrder`, the next step is this one times ρ^(−0.7 / k) ρ_before^(0.4 / k). It aims a little below the tolerance.
 */
export function stepController({ tolerance, order }: { tolerance: number; order: number }): StepController {
  checkPositive(tolerance, 'tolerance');
  demand(tolerance >= 1e-14, 'tolerance', 'at least 1e-14, which round-off allows', tolerance);
  checkPositive(order, 'order');
  const aim = SAFETY ** order;
  return {
    propose({ step, rejections = 0 }, time, stop) {
      if (!(step > 4 * roundingOf(time, time)) || rejections > MOST_REJECTIONS) {
        const advice =
          'The solution may blow up there. If the data jump, make that time a stop, or loosen the tolerance.';
        throw new SolveError('stagnation', `The step fell to ${step.toExponential(1)} at time ${time}. ${advice}`);
      }
      const rest = stop - time;
      return rest <= 1.01 * step ? stop : time + Math.min(step, rest / 2);
    },
    judge(state, step, error) {
      const ratio = Number.isNaN(error) ? Infinity : Math.max(error / tolerance, 1e-10);
      const { ratio: before = ratio, rejections = 0 } = state;
      const plain = (aim / ratio) ** (1 / order);
      if (ratio > 1) {
        const next = step * Math.max(LEAST_FACTOR, plain);
        return { accepted: false, state: { ...state, step: next, rejections: rejections + 1 } };
      }
      // A step that was cut short by a stop says nothing against the longer one that was planned.
      if (step < 0.99 * state.step) {
        const next = plain >= MOST_FACTOR ? state.step : Math.min(state.step, step * plain);
        return { accepted: true, state: { ...state, step: next, rejections: 0 } };
      }
      const smooth = (aim / ratio) ** (0.7 / order) * (Math.max(before, 1e-4) / aim) ** (0.4 / order);
      const factor = Math.min(smooth, rejections > 0 ? 1 : MOST_FACTOR);
      const steady = factor > 0.98 && factor < DEAD_BAND;
      return { accepted: true, state: { step: steady ? step : step * factor, ratio } };
    },
  };
}

export interface ErrorNormOptions {
  /** The least size that the state is taken to have. A state that starts at zero or passes through it needs one. */
  readonly floor?: number;
  /** The problem's algebraic numbers, which then do not count in the state's size. */
  readonly algebraic?: Uint8Array;
}

/** The largest modulus, algebraic numbers apart. */
export function magnitude(values: Float64Array, algebraic?: Uint8Array): number {
  return values.reduce((most, value, i) => (algebraic?.[i] ? most : Math.max(most, Math.abs(value))), 0);
}

/** The largest number in a level's error estimate, over the largest in its state. */
export function errorNorm({ state, error }: TimeLevel, { floor = 0, algebraic }: ErrorNormOptions = {}): number {
  if (!error) {
    throw new InputError('no-error-estimate', {
      key: 'integrator',
      message: 'Step control needs an integrator that estimates its error.',
      hint: 'Try sdirk.',
    });
  }
  const largest = magnitude(error, algebraic);
  return largest === 0 ? 0 : largest / Math.max(magnitude(state, algebraic), floor);
}
