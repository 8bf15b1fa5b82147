import { InputError, type DiscreteModel, type Evaluation } from '@schwarzkit/core';
import { isConservationModel } from '@schwarzkit/discretization';
import { diagonal } from '@schwarzkit/linalg';
import type { ClosedSystem } from './closed-system.js';

/** The port at which a model that only sweeps gives out its iterate, and takes it back for the next visit. */
export const ITERATE_PORT = '#iterate';

/** A fixed number of sweeps u ← u − ω P⁻¹ r(u) in place of each solve. */
export interface LocalSweeps {
  /** `jacobi`, the default, takes for P the diagonal of the matrix; `pseudo-time` that of M (1/dt + 1/dτ). */
  readonly smoother?: 'jacobi' | 'pseudo-time';
  /** Between two exchanges. Default: one. */
  readonly count?: number;
  /** ω. Default: one. */
  readonly damping?: number;
  /** dτ. Default: the longest at which P is nowhere below the matrix's diagonal. */
  readonly pseudoStep?: number;
}

function refuse(message: string, hint?: string): never {
  throw new InputError('method-mismatch', { key: 'solver.method', message, hint });
}

export function checkSweeps(name: string, model: DiscreteModel, sweeps: LocalSweeps): void {
  const { smoother = 'jacobi', count = 1, damping = 1, pseudoStep = 1 } = sweeps;
  if (!(Number.isInteger(count) && count > 0 && damping > 0 && pseudoStep > 0))
    refuse('Sweeps need a whole count, a damping and a pseudoStep above zero.');
  if (smoother === 'jacobi' && sweeps.pseudoStep)
    refuse('Jacobi sweeps have no pseudoStep.', 'Add smoother: pseudo-time.');
  if (isConservationModel(model))
    refuse(`The conservation law of "${name}" has a solver of its own.`, 'Leave the method at auto.');
  if (model.complex || model.fields.length > 1)
    refuse(
      `Pointwise sweeps do not converge for "${name}", which is complex or has a constraint.`,
      'Leave the method at auto.',
    );
}

/** ω P⁻¹ on a system's unknowns. Coefficients that depend on the state are frozen at it. */
export function sweepWeights(
  model: DiscreteModel,
  system: ClosedSystem,
  at: Evaluation,
  shift: number,
  { smoother, damping = 1, pseudoStep }: LocalSweeps,
): Float64Array {
  const local = system.matrixOf(model.linearize(at, shift, 'picard'));
  let P = diagonal('problem' in local ? local.problem.assemble().matrix : local.matrix);
  if (smoother === 'pseudo-time') {
    const whole = new Float64Array(model.size);
    const { matrix } = model.linearize({ ...at, part: 'none' }, 1, 'picard').assemble();
    diagonal(matrix).forEach((mass, k) => (whole[model.free[k]] = mass));
    const masses = system.restrict(whole);
    const rate = pseudoStep ? shift + 1 / pseudoStep : P.reduce((most, a, k) => Math.max(most, a / masses[k]), 0);
    P = masses.map((mass) => rate * mass);
  }
  if (!P.every((entry) => Math.abs(entry) > 0 && Math.abs(entry) < Infinity))
    refuse('A sweep would divide by a diagonal or a capacity that is zero.', 'Leave the method at auto.');
  return P.map((entry) => damping / entry);
}

/** How large the corrections of one visit are, at most, beside that of a plain Jacobi sweep. It is not above one. */
export function shareOfJacobi(model: DiscreteModel, at: Evaluation, shift: number, sweeps: LocalSweeps): number {
  const { count = 1, damping = 1, pseudoStep } = sweeps;
  if (!pseudoStep) return Math.min(1, count * damping);
  const entries = diagonal(model.linearize(at, shift, 'picard').assemble().matrix);
  const masses = diagonal(model.linearize({ ...at, part: 'none' }, 1, 'picard').assemble().matrix);
  const fastest = entries.reduce((most, entry, k) => Math.max(most, entry / masses[k]), 0);
  return Math.min(1, (count * damping * fastest) / (shift + 1 / pseudoStep)) || 1;
}
