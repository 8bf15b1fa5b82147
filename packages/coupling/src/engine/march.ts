import { InputError, isSolveError, SolveError } from '@schwarzkit/core';
import { collectively } from '@schwarzkit/parallel';
import { stepController, timeWindows, type StepControlState } from '@schwarzkit/time-integrators';
import type { StepLimit, TimeWindow } from '../participants/participant.js';
import type { Coupling, CouplingReport } from './coupling.js';
import { errorOf } from './step-error.js';
import { requireSafeSteps, stepLimits, strictest } from './step-limits.js';

/** How far a march has come. It is plain data: with `Coupling.save`, it is all that is needed to go on. */
export interface MarchState {
  readonly time: number;
  /** The windows that were committed, and the tries that step control turned down. */
  readonly windows: number;
  readonly rejected: number;
  /** Of the coupling, in all of those. */
  readonly iterations: number;
  /** Under step control: the controller's memory, and each quantity's largest size so far and a value that it began with. */
  readonly control?: StepControlState;
  readonly peaks?: Readonly<Record<string, number>>;
  readonly origins?: Readonly<Record<string, number>>;
  /** The longest step of the last window, where stability chose it. */
  readonly step?: number;
}

export interface MarchOptions {
  readonly end: number;
  /** The length of a window; under step control, the greatest. Default: the whole run. */
  readonly window?: number;
  /** Chooses the windows so that the local error of each step, relative to the solution's spread, is below this. */
  readonly tolerance?: number;
  /** Gives explicit schemes that have no step a safe one. Without `window` or `tolerance`, a window is one such step. */
  readonly step?: 'auto';
  /** Times at which a window must end. */
  readonly stops?: readonly number[];
  /** Where an earlier march stopped. Default: time zero. */
  readonly from?: MarchState;
  /** Called on every rank, after each window is committed. */
  readonly onWindow?: (window: TimeWindow, report: CouplingReport, state: MarchState) => void;
}

/** Under step control, the share of the run that is tried first. */
const FIRST_TRY = 1e-3;
/** A step below this share of the run is an instant. */
const INSTANT = 1e-6;

/** A step and its relative error. */
interface Try {
  readonly step: number;
  readonly error: number;
}

/**
 * Whether shorter steps have stopped helping because the solution jumps, as where a hot body is put against a cold one.
 * No step resolves that, and a very short one passes it.
 */
function isJump(first: Try, last: Try, end: number): boolean {
  return last.step <= Math.min(INSTANT * end, first.step / 10) && last.error > first.error / 2;
}

/** A step that stability chooses is this share of the limit, and at most this share of the run. */
const [SAFETY, LONGEST] = [0.9, 0.01];
/** A run whose step falls below this share of it is given up. A window is cut short at so many steps. */
const [SHORTEST, MOST_STEPS] = [1e-8, 1000];

/** Collective: the limits as they stand, which only the ranks that solve can know. */
function currentLimits(coupling: Coupling): [string, StepLimit][] {
  const { communicator, links } = coupling;
  const own = collectively(communicator, () => stepLimits(coupling.owned(), links));
  return communicator.size === 1 ? own : [...new Map(communicator.allGather(own).flat())];
}

function safeStep(limits: readonly (readonly [string, StepLimit])[], end: number): number {
  return Math.min(SAFETY * (strictest(limits.map(([, limit]) => limit))?.step ?? Infinity), LONGEST * end);
}

/** Throws an InputError for what a march would refuse, short of solving. Ranks do not communicate. */
export function checkMarch(coupling: Coupling, options: MarchOptions): void {
  const { participants, links } = coupling;
  const limits = stepLimits(participants, links);
  const step = options.step && safeStep(limits, options.end);
  const window = options.window ?? (options.tolerance === undefined ? step : undefined);
  requireSafeSteps(participants, limits, longestWindow({ ...options, window }, step));
  coupling.check({ ...firstWindow({ ...options, window }), step });
}

/** A stop may cut the first window short, and its steps with it. */
function longestWindow({ end, window: given, tolerance, stops }: MarchOptions, step?: number): TimeWindow {
  const window = given ?? (tolerance === undefined ? step : undefined) ?? end;
  const ends = timeWindows({ end, window: end, stops });
  const gap = Math.max(...ends.map((time, k) => time - (ends[k - 1] ?? 0)));
  return { start: 0, end: Math.min(window, gap), step };
}

/** The window that a march begins with, for `Coupling.check`. */
export function firstWindow({ end, window = end, tolerance, stops }: MarchOptions): TimeWindow {
  const length = tolerance === undefined ? window : Math.min(window, FIRST_TRY * end);
  return { start: 0, end: timeWindows({ end, window: length, stops })[0] };
}

function controlled(coupling: Coupling, options: MarchOptions, from: MarchState, tolerance: number): MarchState {
  const { end, window: longest = end, stops, onWindow } = options;
  const orders = coupling.participants.flatMap(({ errorOrder }) => errorOrder ?? []);
  if (orders.length === 0) {
    const message = 'Step control needs an integrator that estimates its error.';
    throw new InputError('no-error-estimate', { key: 'integrator', message, hint: 'Use sdirk, or give a step.' });
  }
  const controller = stepController({ tolerance, order: Math.min(...orders) });
  const [peaks, origins] = [{ ...from.peaks }, { ...from.origins }];
  let { time, windows, rejected, iterations, control = { step: firstWindow(options).end } } = from;
  let failure: SolveError | undefined;
  /** The first try from this time that could be judged. */
  let first: Try | undefined;

  function propose(stop: number): number {
    try {
      return controller.propose(control, time, stop);
    } catch (error) {
      if (!isSolveError(error)) throw error;
      const names = coupling.participants.filter((one) => one.errorOrder).map(({ name }) => `"${name}"`);
      const message = `${error.message} ${failure?.message ?? `The error is judged in ${names.join(', ')}.`}`;
      throw new SolveError(failure?.code ?? error.code, message, { report: failure?.report, cause: failure });
    }
  }

  for (const stop of timeWindows({ start: time, end, window: end - time, stops })) {
    while (time < stop) {
      control = { ...control, step: Math.min(control.step, longest) };
      const step = options.step && safeStep(currentLimits(coupling), end);
      const window = { start: time, end: propose(stop), ...(step && { step }) };
      let report: CouplingReport | undefined;
      try {
        report = coupling.solve(window);
        failure = undefined;
      } catch (error) {
        if (!isSolveError(error) || error.code === 'cancelled') throw error;
        failure = error;
      }
      iterations += report?.iterations ?? 0;
      const judged = report && errorOf(coupling, tolerance, { peaks, origins });
      const verdict = controller.judge(control, window.end - time, judged?.error ?? Infinity);
      const last = judged && { step: window.end - time, error: judged.error };
      first ??= last;
      const jumps = !verdict.accepted && first && last && isJump(first, last, end);
      control = jumps ? { step: last.step } : verdict.state;
      if (!report || !(verdict.accepted || jumps)) {
        rejected++;
        continue;
      }
      coupling.commit();
      first = undefined;
      for (const [quantity, size] of judged?.sizes ?? []) peaks[quantity] = Math.max(peaks[quantity], size);
      [time, windows] = [window.end, windows + 1];
      onWindow?.(window, report, {
        time,
        windows,
        rejected,
        iterations,
        control,
        peaks: { ...peaks },
        origins: { ...origins },
      });
    }
  }
  return { time, windows, rejected, iterations, control, peaks, origins };
}

function requireProgress(limits: readonly (readonly [string, StepLimit])[], time: number, shortest: number): void {
  for (const [name, { step, why }] of limits.filter(([, limit]) => limit.step < shortest)) {
    const what = `the safe step of "${name}" is only ${step.toPrecision(2)}, because ${why}`;
    throw new SolveError('divergence', `At t = ${+time.toPrecision(8)} ${what}. The solution may be blowing up.`);
  }
}

/** Follows the stability limits. A window in which one fell below the step is tried again, with half that step. */
function stable(
  coupling: Coupling,
  { end, window: length, stops, onWindow }: MarchOptions,
  from: MarchState,
): MarchState {
  let state = from;
  for (const stop of timeWindows({ end, window: length ?? end, stops })) {
    for (let longest = 2 * (state.step ?? end); state.time < stop;) {
      const { time: start, windows, rejected, iterations } = state;
      const limits = currentLimits(coupling);
      requireProgress(limits, start, SHORTEST * end);
      const step = Math.min(longest, safeStep(limits, end));
      const reach = (length === undefined ? 1 : MOST_STEPS) * step;
      const window = { start, end: start + reach * (1 + 1e-9) >= stop ? stop : start + reach, step };
      let report: CouplingReport;
      try {
        report = coupling.solve(window);
      } catch (error) {
        if (!isSolveError(error) || error.code !== 'divergence' || error.report || step < SHORTEST * end) throw error;
        [longest, state] = [step / 2, { ...state, rejected: rejected + 1 }];
        continue;
      }
      coupling.commit();
      longest = 2 * step;
      state = { time: window.end, windows: windows + 1, rejected, iterations: iterations + report.iterations, step };
      onWindow?.(window, report, state);
    }
  }
  return state;
}

/**
 * Collective. Solves and commits one window after another, hitting the stops and the end exactly. Under step control a
 * window that fails or is too inaccurate is tried again, shorter; otherwise a failure is thrown, and names the window.
 */
export function march(coupling: Coupling, options: MarchOptions): MarchState {
  const { end, window: length = end, tolerance, from, onWindow } = options;
  let state = from ?? { time: 0, windows: 0, rejected: 0, iterations: 0 };
  if (from && state.time >= end) return state;
  // Windows that are chosen follow the limits, once the first has passed this test.
  if (!from || (tolerance === undefined && !options.step)) {
    const limits = currentLimits(coupling);
    requireSafeSteps(coupling.participants, limits, longestWindow(options, options.step && safeStep(limits, end)));
  }
  if (tolerance !== undefined) return controlled(coupling, options, state, tolerance);
  // Where an earlier march ended may be a multiple of the window but for rounding, which must leave no sliver.
  const stops = [...(options.stops ?? []), state.time];
  if (options.step) return stable(coupling, { ...options, stops }, state);
  for (const time of timeWindows({ end, window: length, stops })) {
    if (time <= state.time) continue;
    const window = { start: state.time, end: time };
    const report = coupling.solve(window);
    coupling.commit();
    state = { ...state, time, windows: state.windows + 1, iterations: state.iterations + report.iterations };
    onWindow?.(window, report, state);
  }
  return state;
}
