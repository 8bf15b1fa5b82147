import { type Choice, SolveError, type SolveReport, type StopReason } from '@schwarzkit/core';
import { checkLimits, demand, shortfall } from '../stopping.js';
import { along } from '../vectors.js';
import { Newton, Picard, type Stepper } from './steppers.js';
import type { NonlinearOptions, NonlinearSystem } from './system.js';
import { Trials } from './trials.js';

/** A relative correction above this is never put down to round-off. */
const HIGHEST_FLOOR = 1e-5;

/** The iterations that may pass without a smaller residual or a smaller correction. */
const PATIENCE = 25;

const NEARER = 'a start nearer the solution or a shorter time step';
const FAILURES = {
  'max-iterations': ['reached its limit', `Try a larger maxIterations, ${NEARER}.`],
  stagnation: ['stagnated', `Try ${NEARER}, and check that a solution exists.`],
  singular: ['could not solve its linearization', `Try ${NEARER}, and check the boundary conditions.`],
  'not-finite': ['met a NaN or an infinity', 'Check that the coefficients are defined at the starting values.'],
} as const;

/**
 * Solves F(u) = 0 in place, and last evaluates the residual at the u that it leaves. The report's residuals are the
 * sizes of the corrections relative to u. One that round-off keeps above the tolerance is returned, as `round-off`.
 */
export function solveNonlinear(system: NonlinearSystem, u: Float64Array, options: NonlinearOptions = {}): SolveReport {
  const { method = 'auto', tolerance = 1e-10, maxIterations = 100, onIteration } = options;
  checkLimits(tolerance, maxIterations);
  demand(['auto', 'newton', 'picard'].includes(method), 'method', '"auto", "newton" or "picard"', method);
  const trials = new Trials(system);
  const { norm } = trials.metric;
  const history: number[] = [];
  const choices: Choice[] = [];
  const used = new Set<string>();
  let stepper: Stepper = method === 'picard' ? new Picard(trials) : new Newton(trials, false);
  let at = trials.require(u.slice());

  function conclude(reason: StopReason): SolveReport {
    u.set(at.u);
    const residual = at.norm === 0 ? 0 : (history.at(-1) ?? Infinity);
    if (used.size > 1)
      choices.push({ what: 'method', value: 'picard', why: 'For as long as Newton made no progress.' });
    return {
      method: [...used].join(' and ') || stepper.method,
      converged: reason === 'tolerance',
      reason,
      iterations: history.length,
      residual,
      history: [...history, residual],
      choices,
    };
  }

  function fail(reason: keyof typeof FAILURES): never {
    const report = conclude(reason);
    const [what, remedy] = FAILURES[reason];
    const cause = trials.setback;
    const where = history.length > 0 ? shortfall(report, 'relative correction', tolerance) : 'at the start';
    const message = `The nonlinear solve ${what} ${where}. ${remedy}${cause ? ` On the way: ${cause.message}` : ''}`;
    throw new SolveError(reason, message, { report, solution: u, cause });
  }

  if (at.norm === Infinity) fail('not-finite');
  // A solution that is zero has no size of its own to be measured against.
  const leastScale = Math.sqrt(Number.EPSILON) * norm(u);
  let [leastNorm, leastSize, idle, deadEnds] = [at.norm, Infinity, 0, 0];
  while (at.norm > 0) {
    if (history.length >= maxIterations) fail('max-iterations');
    const { fresh } = stepper;
    const delta = trials.correction(at, stepper.method, fresh);
    used.add(stepper.method);
    let size = Infinity;
    if (delta) {
      const whole = along(at.u, 1, delta);
      size = norm(delta) / Math.max(norm(at.u), norm(whole), leastScale, Number.MIN_VALUE);
      // A Jacobian left from another solve may be far too large, so it must first be seen to contract.
      const trusted = fresh || history.length > 0;
      const doubtful = trusted ? size > 0.9 * (history.at(-1) ?? Infinity) : size <= tolerance;
      history.push(size);
      onIteration?.(history.length, size);
      if (trusted && size <= tolerance) {
        const end = trials.at(whole);
        at = end.norm < Infinity ? end : trials.require(at.u);
        break;
      }
      if (doubtful && size < HIGHEST_FLOOR && trials.isNoise(at, delta, stepper.method)) {
        at = trials.require(at.u);
        return conclude(size > tolerance ? 'round-off' : 'tolerance');
      }
    }

    const next = stepper.step(at, delta);
    if (!next && !fresh) {
      stepper = new Newton(trials, true);
      continue;
    }
    at = next ?? at;
    deadEnds = next ? 0 : deadEnds + 1;
    idle = at.norm < 0.99 * leastNorm || size < 0.99 * leastSize ? 0 : idle + 1;
    [leastNorm, leastSize] = [Math.min(leastNorm, at.norm), Math.min(leastSize, size)];
    // At a dead end this close to a solution, the next pass finds the same correction and tests it for noise.
    if (deadEnds === 1 && size < HIGHEST_FLOOR) continue;
    if (deadEnds > (method === 'auto' ? 2 : 0) || idle > PATIENCE) fail(delta ? 'stagnation' : 'singular');
    if (method === 'auto' && (!next || stepper.spent)) {
      stepper = stepper.method === 'newton' ? new Picard(trials) : new Newton(trials, true);
    }
  }
  return conclude('tolerance');
}
