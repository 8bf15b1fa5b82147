import { InputError, isSolveError, SolveError } from '@schwarzkit/core';
import { stepController, timeWindows, type StepControlState } from '@schwarzkit/time-integrators';
import type { LocalError, TimeWindow } from '../participants/participant.js';
import type { Coupling, CouplingReport } from './coupling.js';

/** How far a march has come. It is plain data: with `Coupling.save`, it is all that is needed to go on. */
export interface MarchState {
  readonly time: number;
  /** The windows that were committed, and the tries that step control turned down. */
  readonly windows: number;
  readonly rejected: number;
  /** Of the coupling, in all of those. */
  readonly iterations: number;
  /** Under step control: the controller's memory, and the largest size of each quantity so far. */
  readonly control?: StepControlState;
  readonly peaks?: Readonly<Record<string, number>>;
}

export interface MarchOptions {
  readonly end: number;
  /** The length of a window; under step control, the greatest. Default: the whole run. */
  readonly window?: number;
  /** Chooses the windows so that the local error of each step, relative to the solution's size, is below this. */
  readonly tolerance?: number;
  /** Times at which a window must end. */
  readonly stops?: readonly number[];
  /** Where an earlier march stopped. Default: time zero. */
  readonly from?: MarchState;
  /** Called on every rank, after each window is committed. */
  readonly onWindow?: (window: TimeWindow, report: CouplingReport, state: MarchState) => void;
}

/** Under step control, the share of the run that is tried first. */
const FIRST_TRY = 1e-3;
/** A quantity counts as no smaller than this share of its largest so far. */
const FLOOR = 1e-3;

/** The window that a march begins with, for `Coupling.check`. */
export function firstWindow({ end, window = end, tolerance, stops }: MarchOptions): TimeWindow {
  const length = tolerance === undefined ? window : Math.min(window, FIRST_TRY * end);
  return { start: 0, end: timeWindows({ end, window: length, stops })[0] };
}

/** Collective: the worst relative error of the window last solved. Domains with one quantity share its size. */
function errorOf(coupling: Coupling, peaks: Record<string, number>): { error: number; sizes: Map<string, number> } {
  const own = coupling.owned().flatMap((one) => one.localError?.() ?? []);
  const estimates: LocalError[] = coupling.communicator.allGather(own).flat();
  const sizes = new Map<string, number>();
  for (const { quantity, size } of estimates) sizes.set(quantity, Math.max(size, sizes.get(quantity) ?? 0));
  // From rest, even a rejected try tells how large the solution is going to be.
  for (const [quantity, size] of sizes) peaks[quantity] ||= size;
  const relative = ({ quantity, error }: LocalError): number =>
    error === 0 ? 0 : error / Math.max(sizes.get(quantity) ?? 0, FLOOR * peaks[quantity]);
  return { error: Math.max(0, ...estimates.map(relative)), sizes };
}

function controlled(coupling: Coupling, options: MarchOptions, from: MarchState, tolerance: number): MarchState {
  const { end, window: longest = end, stops, onWindow } = options;
  const orders = coupling.participants.flatMap(({ errorOrder }) => errorOrder ?? []);
  if (orders.length === 0) {
    const message = 'Step control needs an integrator that estimates its error.';
    throw new InputError('no-error-estimate', { key: 'integrator', message, hint: 'Use sdirk, or give a step.' });
  }
  const controller = stepController({ tolerance, order: Math.min(...orders) });
  const peaks = { ...from.peaks };
  let { time, windows, rejected, iterations, control = { step: firstWindow(options).end } } = from;
  let failure: SolveError | undefined;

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
      const window = { start: time, end: propose(stop) };
      let report: CouplingReport | undefined;
      try {
        report = coupling.solve(window);
        failure = undefined;
      } catch (error) {
        if (!isSolveError(error) || error.code === 'cancelled') throw error;
        failure = error;
      }
      iterations += report?.iterations ?? 0;
      const judged = report && errorOf(coupling, peaks);
      const verdict = controller.judge(control, window.end - time, judged?.error ?? Infinity);
      control = verdict.state;
      if (!report || !verdict.accepted) {
        rejected++;
        continue;
      }
      coupling.commit();
      for (const [quantity, size] of judged?.sizes ?? []) peaks[quantity] = Math.max(peaks[quantity], size);
      [time, windows] = [window.end, windows + 1];
      onWindow?.(window, report, { time, windows, rejected, iterations, control, peaks: { ...peaks } });
    }
  }
  return { time, windows, rejected, iterations, control, peaks };
}

/**
 * Collective. Solves and commits one window after another, hitting the stops and the end exactly. Under step control a
 * window that fails or is too inaccurate is tried again, shorter; otherwise a failure is thrown, and names the window.
 */
export function march(coupling: Coupling, options: MarchOptions): MarchState {
  const { end, window: length = end, tolerance, stops, onWindow } = options;
  let state = options.from ?? { time: 0, windows: 0, rejected: 0, iterations: 0 };
  if (options.from && state.time >= end) return state;
  if (tolerance !== undefined) return controlled(coupling, options, state, tolerance);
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
