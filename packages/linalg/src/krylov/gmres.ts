import { InputError, type Solved } from '@schwarzkit/core';
import { requireCount, requireOneOf } from '../sparse/check.js';
import type { Operand } from '../vectors/operands.js';
import { reduce } from '../vectors/vector-ops.js';
import { Basis } from './basis.js';
import { drive } from './drive.js';
import { HessenbergLeastSquares } from './least-squares.js';
import type { KrylovOptions } from './options.js';
import type { Cycle, Ending, Run } from './run.js';

const DEFAULT_RESTART = 200;
const SHORTEST_RESTART = 10;
const BASIS_BYTES = 2 ** 30;
const HEAP_BYTES = 3.5 * 2 ** 30;
/** A whole cycle that gains less than this fraction leaves the next one the same problem. */
const LEAST_GAIN = 1e-5;

function chooseRestart(run: Run, vectorsAnIteration: number): number {
  const { restart, communicator } = run.options;
  if (restart !== undefined) {
    requireCount(restart, 'restart', 1);
    return restart;
  }
  const room = Math.min(BASIS_BYTES, HEAP_BYTES - run.bytes);
  const fitting = Math.floor(room / (vectorsAnIteration * Math.max(1, run.b.byteLength)));
  const value = reduce(communicator, Math.max(SHORTEST_RESTART, Math.min(DEFAULT_RESTART, fitting)), 'min');
  if (value < DEFAULT_RESTART)
    run.choices.push({ what: 'restart', value, why: 'a longer basis would take too much memory' });
  return value;
}

function prepare(run: Run, side: 'left' | 'right' | 'flexible'): Cycle {
  const { A, B, ops, x, r } = run;
  const restart = chooseRestart(run, side === 'flexible' && B ? 2 : 1);
  const left = side === 'left' ? B : undefined;
  const basis = new Basis(run);
  const scratch = run.vector();
  /** B vₖ, which only the flexible method must keep. */
  const directions: Float64Array[] = [];
  let trial: Float64Array | undefined;
  let reference: number | undefined;

  /** w = A B v, or B A v. */
  function expand(k: number, w: Float64Array): void {
    const v = basis.vectors[k];
    if (left) {
      A.apply(v, scratch);
      left.apply(scratch, w);
    } else A.apply(run.precondition(v, side === 'flexible' && B ? (directions[k] ??= run.vector()) : scratch), w);
  }

  /** Adds the minimizing correction to `iterate`. Overwrites r. */
  function correct(problem: HessenbergLeastSquares, iterate: Float64Array): Float64Array {
    const vectors = (side === 'flexible' && B ? directions : basis.vectors).slice(0, problem.size);
    if (side === 'right' && B && problem.size > 0) {
      ops.zero(r);
      ops.combine(1, vectors, problem.solve(), r);
      ops.axpy(1, run.precondition(r, scratch), iterate);
    } else ops.combine(1, vectors, problem.solve(), iterate);
    return iterate;
  }

  return (residual, target) => {
    basis.clear();
    const first = basis.take();
    if (left) left.apply(r, first);
    else ops.copy(r, first);
    const beta = left ? ops.norm(first) : residual;
    basis.push(first, beta);
    if (!Number.isFinite(beta)) return 'not-finite';
    if (beta === 0) return 'singular';
    if (reference === undefined) {
      reference = !left ? run.rhsNorm : run.options.start ? ops.norm(run.precondition(run.b, scratch)) || beta : beta;
      run.history[0] = beta / reference;
    }

    const problem = new HessenbergLeastSquares(beta, run.width);
    const current = (): Float64Array => {
      ops.copy(x, (trial ??= run.vector()));
      return correct(problem, trial);
    };
    let ending: Ending | undefined;
    while (!ending) {
      const w = basis.take();
      expand(problem.size, w);
      const { h, norm } = basis.orthogonalize(w);
      basis.push(w, norm);
      if (!Number.isFinite(norm)) ending = 'not-finite';
      else if (!problem.append(h, norm)) ending = 'singular';
      // On the left, the true residual is taken to fall by the same factor as the preconditioned one.
      else ending = run.step((problem.residual / beta) * residual, target, current, problem.residual / reference);
      if (!ending && problem.size === restart)
        ending = problem.residual > (1 - LEAST_GAIN) * beta ? 'stagnation' : 'full';
    }
    if (ending === 'stagnation')
      run.advice.stagnation = `Try a longer restart than ${restart}, or a stronger preconditioner.`;
    // On the left the true residual may rise over a sound cycle, so the estimate promises nothing about it.
    if (left) run.estimate = Infinity;
    correct(problem, x);
    return ending;
  };
}

/**
 * Restarted GMRES (Saad and Schultz 1986), for any nonsingular A. Each iteration minimizes ‖b − A x‖₂ over the Krylov
 * space, or ‖B (b − A x)‖₂ when preconditioned on the left. On either side the true residual decides convergence.
 */
export function gmres(A: Operand, b: Float64Array, options: KrylovOptions = {}): Solved {
  const { side = 'right', preconditioner } = options;
  requireOneOf(side, ['left', 'right'], 'side');
  if (preconditioner?.traits?.variable) {
    throw new InputError('unsuitable-preconditioner', {
      key: 'preconditioner',
      message: 'GMRES needs one linear preconditioner, but this one varies.',
      hint: 'Use fgmres.',
    });
  }
  return drive({ name: 'gmres', title: 'GMRES', prepare: (run) => prepare(run, side) }, A, b, options);
}

/** Flexible GMRES (Saad 1993): preconditioned on the right by a B that may vary, for twice the memory. */
export function fgmres(A: Operand, b: Float64Array, options: KrylovOptions = {}): Solved {
  requireOneOf(options.side ?? 'right', ['right'], 'side');
  return drive({ name: 'fgmres', title: 'FGMRES', prepare: (run) => prepare(run, 'flexible') }, A, b, options);
}
