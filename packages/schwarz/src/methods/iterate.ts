import { isSolveError, SolveError, type Choice, type Solved, type Traits } from '@schwarzkit/core';
import { bicgstab, cg, fgmres, gmres, richardson, type KrylovOptions } from '@schwarzkit/linalg';
import type { Correction } from '../corrections/correction.js';
import type { DistributedSystem } from '../decomposition/decomposition.js';
import type { RecycledSpace } from './recycling.js';

const METHODS = { cg, gmres, fgmres, bicgstab, none: richardson };

/** `none` is the plain iteration x += B (b − A x). */
export type KrylovName = keyof typeof METHODS;

/** The cheapest Krylov method that is safe for a matrix and a preconditioner with these traits. */
export function krylovFor(matrix: Traits, preconditioner: Traits): Choice & { value: KrylovName } {
  const choice = (value: KrylovName, why: string): Choice & { value: KrylovName } => ({ what: 'krylov', value, why });
  if (preconditioner.variable) return choice('fgmres', 'the preconditioner varies between iterations');
  if (!matrix.definite) return choice('gmres', `the matrix is not ${matrix.symmetric ? 'definite' : 'symmetric'}`);
  if (!preconditioner.definite) {
    return choice('gmres', `the preconditioner is not ${preconditioner.symmetric ? 'definite' : 'symmetric'}`);
  }
  return choice('cg', 'the matrix and the preconditioner are symmetric and definite');
}

export interface IterateOptions extends Omit<KrylovOptions, 'preconditioner' | 'communicator' | 'workspace'> {
  /** Default: `auto`, by `krylovFor`. */
  readonly krylov?: KrylovName | 'auto';
  /** A whole vector in the caller's numbering, like `start`. Default: the system's own. */
  readonly rhs?: Float64Array;
  /** For a sequence of solves: gives the start, unless there is one, and learns from the solution. */
  readonly recycled?: RecycledSpace;
}

/** Collective. Solves the system, and gives every rank the whole solution in the caller's numbering; or, for a `RowBlock`, its rows. */
export function iterate(system: DistributedSystem, preconditioner: Correction, options: IterateOptions = {}): Solved {
  const { krylov = 'auto', rhs, start, recycled, ...rest } = options;
  const { matrix } = system;
  const { communicator, heap } = matrix.context;

  function run(name: KrylovName, chosen: readonly Choice[]): Solved {
    const choices = [...system.choices, ...preconditioner.choices, ...chosen];
    const whole = ({ solution, report }: Solved): Solved => ({
      solution: system.gather(solution),
      report: { ...report, choices: [...choices, ...report.choices] },
    });
    const b = rhs ? system.share(rhs) : system.rhs;
    const share = start && system.share(Float64Array.from(start));
    const solve = (from = share): Solved =>
      METHODS[name](matrix, b, { ...rest, start: from, preconditioner, communicator, workspace: heap });
    try {
      return whole(recycled && !start ? recycled.use(b, solve) : solve());
    } catch (error) {
      if (!isSolveError(error) || error.code === 'cancelled' || !error.report || !error.solution) throw error;
      throw new SolveError(error.code, error.message, whole({ solution: error.solution, report: error.report }));
    }
  }

  if (krylov !== 'auto') return run(krylov, []);
  const choice = krylovFor(matrix.traits, preconditioner.traits);
  try {
    return run(choice.value, [choice]);
  } catch (error) {
    // Definiteness is only ever expected, and CG is the test of it.
    if (!isSolveError(error) || error.code !== 'indefinite') throw error;
    return run('gmres', [{ what: 'krylov', value: 'gmres', why: 'CG found the matrix or preconditioner indefinite' }]);
  }
}
