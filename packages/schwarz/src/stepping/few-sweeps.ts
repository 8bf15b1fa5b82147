// A time step whose linear solve is a fixed number of sweeps. Source: Tai, Numer. Methods Partial Differential
// Equations 14 (1998), 27-46.
import { InputError, SolveError, type Choice, type Solved, type SolveReport, type TimeStep } from '@schwarzkit/core';
import type { DistributedSystem } from '../decomposition/decomposition.js';
import { lazy } from '../distributed/indices.js';
import { iterate } from '../methods/iterate.js';
import { CALM, isGrowing, withStep, type Oscillation } from './oscillation.js';
import { sweepContraction, type StepSweep } from './step-sweep.js';

export interface FewSweepsOptions {
  /** In each solve. Default: the fewest that keep the order of the time scheme, by the measured contraction. */
  readonly sweeps?: number;
  /** The level that they start from. Default: `extrapolated` under a scheme of second order or more. */
  readonly from?: 'previous' | 'extrapolated';
  /** The sweep's contraction, if it has been measured already. */
  readonly contraction?: number;
  /** Whether a growing oscillation stops the run. Default: true. */
  readonly guard?: boolean;
}

/** What a solve is asked for. Vectors are whole, and the same on every rank. */
export interface StepRequest {
  /** Default: the system's own. */
  readonly rhs?: Float64Array;
  /** Without one, as in a steady state or an iteration of Newton's method, the system is solved to the tolerance. */
  readonly step?: TimeStep;
  readonly tolerance?: number;
  readonly maxIterations?: number;
  readonly onWarning?: (warning: string) => void;
}

/** The solver of one matrix's time steps. `solve` and `residual` are collective. */
export interface FewSweeps {
  /** After sweeps the report's reason is `stopped`, and its residual is NaN in all but the run's last step. */
  readonly solve: (request: StepRequest) => Solved;
  /** ‖b − A x‖ / ‖b‖ after the latest sweeps. */
  readonly residual: () => number;
  /** What the guard remembers of earlier steps, as plain data. */
  readonly save: () => unknown;
  readonly restore: (saved: unknown) => void;
}

/**
 * Sweeps that contract by q must leave qˢ ≤ (τ / T)ᵖ, where p is the scheme's order, and one less from an extrapolated
 * level (Tai's Theorems 3.2 and 4.2, with the run's length T as the unit of time).
 */
function sweepsNeeded(q: number, step: TimeStep, extrapolates: boolean, even: boolean): Choice & { value: number } {
  if (step.runEnd === undefined) {
    const message = 'The number of sweeps follows from the length of the run, which is not known.';
    throw new InputError('invalid-option', {
      key: 'sweeps',
      message,
      hint: 'Give sweeps, or the participant a runEnd.',
    });
  }
  if (!(q < 1)) {
    const remedy = 'Try the averaged variant, more overlap or a shorter step.';
    throw new SolveError(
      'divergence',
      `A sweep multiplies the error by ${q.toPrecision(3)}, so no number will do. ${remedy}`,
    );
  }
  const power = Math.max(1, step.order - Number(extrapolates));
  const target = Math.min(0.1, (step.end - step.start) / step.runEnd) ** power;
  const fewest = Math.max(1, Math.ceil(Math.log(target) / Math.log(q)));
  const why = `each leaves ${q.toPrecision(2)} of the error, and the order of the steps allows ${target.toPrecision(2)}`;
  return even && fewest % 2 === 1
    ? { what: 'method.sweeps', value: fewest + 1, why: `${why}; an odd number could be unstable` }
    : { what: 'method.sweeps', value: fewest, why };
}

/**
 * Solves the correction of each time step by a fixed number of sweeps: no inner product, and no test of convergence.
 * A first step that has nothing to extrapolate from is solved to the tolerance, since its error would stay.
 */
export function fewSweeps(system: DistributedSystem, sweep: StepSweep, options: FewSweepsOptions = {}): FewSweeps {
  const { sweeps, from, guard = true } = options;
  if (sweeps !== undefined && !(Number.isInteger(sweeps) && sweeps > 0)) {
    const hint = 'Give a whole number, 1 or more.';
    throw new InputError('invalid-option', { key: 'sweeps', message: `It is ${sweeps}.`, hint });
  }
  const { matrix } = system;
  const { communicator, ops } = matrix.context;
  const { correction, alternates } = sweep;
  const [b, x, r] = [0, 1, 2].map(() => matrix.context.vector(matrix.size));
  const contraction = lazy(() => options.contraction ?? sweepContraction(system, sweep));
  let oscillation = CALM;
  let warned = false;

  function residual(): number {
    matrix.residual(b, x, r);
    return ops.norm(r) / (ops.norm(b) || 1);
  }

  function settle(step: TimeStep, onWarning?: StepRequest['onWarning']): [number, boolean, Choice[]] {
    const extrapolates = from ? from === 'extrapolated' : step.order > 1;
    const why = `the steps are of order ${step.order}`;
    const choices = from ? [] : [{ what: 'method.from', value: extrapolates ? 'extrapolated' : 'previous', why }];
    if (sweeps === undefined) {
      const needed = sweepsNeeded(contraction(), step, extrapolates, alternates && step.undamped);
      return [needed.value, extrapolates, [...choices, needed]];
    }
    if (!warned && sweeps % 2 === 1 && alternates && (step.undamped || extrapolates)) {
      onWarning?.('An odd number of these sweeps can make the steps unstable. Take an even one, or a coarse space.');
      warned = true;
    }
    return [sweeps, extrapolates, choices];
  }

  function toTolerance({ rhs, tolerance, maxIterations }: StepRequest, chosen: readonly Choice[]): Solved {
    const { solution, report } = iterate(system, correction, { rhs, tolerance, maxIterations });
    return { solution, report: { ...report, choices: [...report.choices, ...chosen] } };
  }

  function solve(request: StepRequest): Solved {
    const { rhs, step, onWarning } = request;
    if (!step) {
      const why = 'a fixed number serves only the time steps of a linear model';
      return toTolerance(request, [{ what: 'method.sweeps', value: 'to the tolerance', why }]);
    }
    const [count, extrapolates, chosen] = settle(step, onWarning);
    const predicted = step.predicted?.();
    if (extrapolates && !predicted) return toTolerance(request, chosen);

    b.set(rhs ? system.share(rhs) : system.rhs);
    if (extrapolates && predicted) x.set(system.share(predicted));
    else x.fill(0);
    for (let s = 0; s < count; s++) {
      communicator.throwIfCancelled();
      correction.improve(b, x);
    }
    const solution = system.gather(x);

    if (guard && predicted) oscillation = withStep(oscillation, step.end, solution, predicted);
    const unstable = isGrowing(oscillation);
    const last = step.runEnd !== undefined && step.runEnd - step.end < 1e-6 * (step.end - step.start);
    const report: SolveReport = {
      method: 'few-sweeps',
      converged: false,
      reason: unstable ? 'divergence' : 'stopped',
      iterations: count,
      residual: last || unstable ? residual() : NaN,
      history: [],
      choices: [...system.choices, ...correction.choices, ...chosen],
    };
    if (!unstable) return { solution, report };
    const remedy = 'Take more sweeps, an even number of them, or a coarse space.';
    const message = `With ${count} to a solve, the sweeps are unstable: each step reverses the last, and exceeds it. ${remedy}`;
    throw new SolveError('divergence', message, { solution, report });
  }

  return { solve, residual, save: () => oscillation, restore: (saved) => void (oscillation = saved as Oscillation) };
}
