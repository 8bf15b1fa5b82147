import { InputError, isSolveError } from '@schwarzkit/core';
import { directSolver, lanczos } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import { blockDiagonal } from '../corrections/block-diagonal.js';
import { damped, sequence } from '../corrections/combinators.js';
import { subspaceCorrection, type Correction } from '../corrections/correction.js';
import { neumannSolver } from './neumann.js';
import { weightedRestriction, type InterfaceScaling, type ScalingName } from './scalings.js';
import type { Substructuring } from './substructures.js';

/** How to average the traces. */
export interface TraceAveragingOptions {
  /** Default: `stiffness`. The paper's is `multiplicity`. */
  readonly scaling?: ScalingName | InterfaceScaling;
  /** The step ρ on the interface. Default: 1, which suits CG; the plain iteration needs `fastestStep`. */
  readonly step?: number;
}

/**
 * Collective. Trace averaging, or Neumann-Neumann without a coarse level (Gu and Hu, "Trace averaging domain
 * decomposition method with nonconforming finite elements"): Dirichlet solves, then
 *
 *     λ += ρ M (g − S λ),   M = Σ Rᵢᵀ Dᵢ Sᵢ⁻¹ Dᵢᵀ Rᵢ,
 *
 * then Dirichlet solves again. Iterated, it is their Algorithm 2.1; as a preconditioner, that of Remark 4.2, whose
 * eigenvalues are 1 and those of ρ M S. Every Sᵢ must be invertible, so no subdomain may float.
 */
export function traceAveraging(
  structure: Substructuring,
  { scaling, step = 1 }: TraceAveragingOptions = {},
): Correction {
  if (!(step > 0 && step < Infinity)) {
    throw new InputError('invalid-option', { key: 'step', message: `It is ${step}.`, hint: 'Give a positive number.' });
  }
  const { system, substructures, interior } = structure;
  const { context } = system.matrix;
  const solver = directSolver();
  const solvers = collectively(context.communicator, () =>
    substructures.map((one) => {
      try {
        return neumannSolver(context, one, solver);
      } catch (error) {
        if (!isSolveError(error) || error.code !== 'singular') throw error;
        const message = `Subdomain ${one.id} floats: no boundary condition or reaction holds it, so trace averaging cannot solve its Neumann problem.`;
        const hint = 'Use bddc, which constrains it.';
        throw new InputError('floating-subdomain', { key: 'method', message, hint }, { cause: error });
      }
    }),
  );
  const averaging = subspaceCorrection(system.matrix, {
    restriction: weightedRestriction(structure, scaling),
    solver: blockDiagonal(context, solvers),
  });
  return sequence(interior, step === 1 ? averaging : damped(averaging, step), interior);
}

/** The relative accuracy of the largest eigenvalue. It is added to the estimate, since too long a step diverges. */
const ACCURACY = 1e-3;

/**
 * Collective. The best fixed step 2 / (1 + τ) for trace averaging or BDDC, whose eigenvalues lie in [1, τ].
 * The iteration then contracts by (τ − 1) / (τ + 1).
 */
export function fastestStep(preconditioner: Correction): number {
  const { matrix, workspace } = preconditioner;
  if (matrix.rowDistribution.total === 0) return 1;
  const { communicator } = matrix.context;
  const [largest] = lanczos(matrix, { preconditioner, tolerance: ACCURACY, communicator, workspace }).values;
  return 2 / (1 + largest * (1 + ACCURACY));
}
