import { InputError, SolveError, type Solved, type StopReason } from '@schwarzkit/core';
import { requireCount, requireLength, requireNonNegative, requireOneOf, widthOf } from '../sparse/check.js';
import { withOperators, type Operand } from '../vectors/operands.js';
import { describeFailure } from './failure.js';
import type { KrylovOptions } from './options.js';
import { Run, type Cycle, type Ending, type Method } from './run.js';

/** Cycles in a row that may fail to halve the true residual after their recurrence went wrong. */
const MOST_STALLS = 3;
/** A residual within this factor of the round-off estimate is put down to round-off. */
export const NEAR_ROUND_OFF = 100;
/** A x is lost in its own round-off, so x is a null vector, once that is this fraction of it. */
const NULL_VECTOR = 1e-3;
const SAFE_MAGNITUDE = 1e60;

function requireFinite(norm: number, key: string): void {
  if (!Number.isFinite(norm))
    throw new InputError('not-finite', { key, message: `The norm of this vector is ${norm}.` });
}

/** Sets the first iterate and its residual, and returns the norm of that. */
function begin(run: Run): number {
  const { ops, x, r, options } = run;
  run.rhsNorm = ops.norm(run.b);
  requireFinite(run.rhsNorm, 'b');
  if (run.rhsNorm === 0) return 0;
  if (run.rhsNorm > SAFE_MAGNITUDE || run.rhsNorm < 1 / SAFE_MAGNITUDE) {
    run.unit = 2 ** Math.min(1000, -Math.round(Math.log2(run.rhsNorm)));
    const scaled = run.vector();
    ops.scale(run.unit, run.b, scaled);
    run.b = scaled;
    run.rhsNorm = ops.norm(scaled);
  }
  if (!options.start) {
    ops.copy(run.b, r);
    return run.rhsNorm;
  }
  x.set(options.start);
  requireFinite(ops.norm(x), 'start');
  if (run.unit !== 1) ops.scale(run.unit, x);
  return run.refresh();
}

/** Names the cause of a failure, from how the residual compares with round-off. */
function diagnose(run: Run, ending: Ending, residual: number): StopReason {
  if (ending === 'stopped' || ending === 'not-finite' || ending === 'indefinite') return ending;
  const roundOff = run.roundOff();
  if (roundOff > NULL_VECTOR * (residual + run.rhsNorm)) return 'singular';
  if (ending === 'max-iterations' || ending === 'divergence') return ending;
  if (residual <= NEAR_ROUND_OFF * roundOff) return 'round-off';
  return ending === 'reached' || ending === 'full' ? 'stagnation' : ending;
}

/** Runs cycles, each from the true residual, until that meets the tolerance or cannot be made to. */
function iterate(run: Run, cycle: Cycle, first: number, tolerance: number): { reason: StopReason; residual: number } {
  const meets = (norm: number): boolean => norm === 0 || norm / run.rhsNorm <= tolerance;
  const goal = tolerance * run.rhsNorm;
  let residual = first;
  let best = first;
  let stalls = 0;
  let target = goal;
  while (!meets(residual)) {
    if (!Number.isFinite(residual)) return { reason: 'not-finite', residual };
    if (run.iterations >= run.maxIterations) return { reason: 'max-iterations', residual };
    // No recurrence follows the true residual further down than a factor ε.
    const ending = cycle(residual, Math.max(target, Number.EPSILON * residual));
    residual = run.refresh();
    if (meets(residual) || !Number.isFinite(residual)) continue;
    if (ending === 'full' && residual <= 2 * run.estimate) {
      best = Math.min(best, residual);
      continue;
    }
    stalls = residual < best / 2 ? 0 : stalls + 1;
    best = Math.min(best, residual);
    const curable = ending === 'reached' || ending === 'full' || ending === 'breakdown' || ending === 'singular';
    if (!curable || stalls >= MOST_STALLS) return { reason: diagnose(run, ending, residual), residual };
    if (ending !== 'reached') continue;
    // The recurrence was too hopeful, so aim below the goal, but not far into what is only noise.
    target = Math.max(goal / 2 / 10 ** stalls, Math.min(residual, run.roundOff()) / 100);
    run.refresh();
  }
  return { reason: 'tolerance', residual };
}

/** Solves A x = b by a method: checks the input, decides on the true residual, and reports. */
export function drive(method: Method, A: Operand, b: Float64Array, options: KrylovOptions): Solved {
  const { preconditioner, tolerance = 1e-8, maxIterations, start, onFailure = 'throw' } = options;
  requireNonNegative(tolerance, 'tolerance');
  if (maxIterations !== undefined) requireCount(maxIterations, 'maxIterations');
  requireOneOf(onFailure, ['throw', 'return'], 'onFailure');
  return withOperators({ A, preconditioner }, options.workspace, ([operator, B], lease) => {
    requireLength(b, widthOf(operator) * operator.size, 'b');
    if (start) requireLength(start, b.length, 'start');
    options.communicator?.throwIfCancelled();
    const run = new Run(operator, B, b, options, lease);
    const cycle = method.prepare(run);
    const first = begin(run);
    const relative = (norm: number): number => (norm === 0 ? 0 : norm / run.rhsNorm);
    run.history.push(relative(first));
    const { reason, residual } = iterate(run, cycle, first, tolerance);
    if (run.unit !== 1) run.ops.scale(1 / run.unit, run.x);
    const overflowed = run.unit !== 1 && !Number.isFinite(run.ops.norm(run.x));
    const { iterations, history, choices } = run;
    const report = {
      method: method.name,
      converged: reason === 'tolerance' && !overflowed,
      reason: overflowed ? 'not-finite' : reason,
      iterations,
      residual: overflowed ? Infinity : relative(residual),
      history,
      choices,
    };
    const solved = { solution: run.x.slice(), report };
    if (report.converged || report.reason === 'stopped' || onFailure === 'return') return solved;
    throw new SolveError(
      report.reason,
      describeFailure(method.title, report, tolerance, run.advice[report.reason]),
      solved,
    );
  });
}
