import { InputError, isSolveError, SolveError } from '@schwarzkit/core';
import { checkInterval, checkPositive, demand } from './checks.js';
import type { Evolution, TimeIntegrator, TimeLevel } from './contract.js';
import { errorNorm, magnitude, type StepControlState, stepController } from './schedules/control.js';
import { stepsIn, timeWindows } from './schedules/windows.js';

export interface IntegrateOptions {
  readonly integrator: TimeIntegrator;
  readonly initial: ArrayLike<number>;
  /** Default: zero. */
  readonly start?: number;
  readonly end: number;
  /** The longest step: those between two stops are equal. With a `tolerance`, the first step to try. */
  readonly step?: number;
  /** Chooses the steps so that each one's `errorNorm` is below this. */
  readonly tolerance?: number;
  /** Times at which a step must end. */
  readonly stops?: readonly number[];
  /** Told of every accepted step. */
  readonly onStep?: (level: TimeLevel) => void;
}

/** The last level, and the steps that it took. */
export interface Integrated extends TimeLevel {
  readonly steps: number;
  readonly rejected: number;
}

/** Under step control, a state counts as no smaller than this share of the largest so far. */
const FLOOR = 1e-3;

/** One step, whose failure names the time and carries the last sound state. */
function advance(problem: Evolution, integrator: TimeIntegrator, from: TimeLevel, end: number): TimeLevel {
  try {
    const level = integrator.step(problem, from, end);
    if (level.state.every(Number.isFinite)) return level;
    throw new SolveError('not-finite', 'The solution blew up. Try a shorter step or an implicit integrator.');
  } catch (cause) {
    if (!isSolveError(cause)) throw cause;
    const message = `In the step from time ${from.time} to ${end}: ${cause.message}`;
    throw new SolveError(cause.code, message, { cause, report: cause.report, solution: from.state });
  }
}

function withEqualSteps(
  problem: Evolution,
  options: IntegrateOptions,
  level: TimeLevel,
  stops: number[],
  step: number,
): Integrated {
  let steps = 0;
  for (const stop of stops) {
    for (const end of stepsIn(level.time, stop, step).slice(1)) {
      level = advance(problem, options.integrator, level, end);
      options.onStep?.(level);
      steps++;
    }
  }
  return { ...level, steps, rejected: 0 };
}

function withControl(
  problem: Evolution,
  options: IntegrateOptions,
  level: TimeLevel,
  stops: number[],
  tolerance: number,
): Integrated {
  const { integrator, step = 1e-3 * (options.end - level.time), onStep } = options;
  const { algebraic } = problem;
  checkPositive(step, 'step');
  if (integrator.errorOrder === undefined) {
    const message = `"${integrator.name}" does not estimate its error.`;
    throw new InputError('no-error-estimate', {
      key: 'tolerance',
      message,
      hint: 'Give a step instead, or use sdirk.',
    });
  }
  const controller = stepController({ tolerance, order: integrator.errorOrder });
  let control: StepControlState = { step };
  let [steps, rejected, peak] = [0, 0, magnitude(level.state, algebraic)];
  for (const stop of stops) {
    while (level.time < stop) {
      const end = controller.propose(control, level.time, stop);
      let trial: TimeLevel | undefined;
      try {
        trial = advance(problem, integrator, level, end);
      } catch (error) {
        if (!isSolveError(error) || error.code === 'cancelled') throw error;
      }
      const size = trial ? magnitude(trial.state, algebraic) : 0;
      // From rest, even a rejected try tells how large the solution is going to be.
      peak ||= size;
      const error = trial ? errorNorm(trial, { floor: FLOOR * peak, algebraic }) : Infinity;
      const verdict = controller.judge(control, end - level.time, error);
      control = verdict.state;
      if (trial && verdict.accepted) {
        [level, peak] = [trial, Math.max(peak, size)];
        onStep?.(level);
        steps++;
      } else rejected++;
    }
  }
  return { ...level, steps, rejected };
}

/** Advances a problem from `initial` to `end`, by a fixed `step` or by steps that meet a `tolerance`. */
export function integrate(problem: Evolution, options: IntegrateOptions): Integrated {
  const { start = 0, end, step, tolerance } = options;
  checkInterval(start, end);
  const stops = timeWindows({ start, end, window: end - start, stops: options.stops });
  const state = Float64Array.from(options.initial);
  const unfit = state.find((value) => !Number.isFinite(value));
  demand(unfit === undefined, 'initial', 'finite numbers', unfit);
  problem.hold?.(start, state);
  const level = { time: start, state };
  if (tolerance !== undefined) return withControl(problem, options, level, stops, tolerance);
  if (step !== undefined) return withEqualSteps(problem, options, level, stops, step);
  throw new InputError('invalid-option', { key: 'step', message: 'Either a step or a tolerance is needed.' });
}
