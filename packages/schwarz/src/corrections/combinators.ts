import { InputError, type Choice, type Operator } from '@schwarzkit/core';
import { lazy } from '../distributed/indices.js';
import type { DistributedMatrix } from '../distributed/matrix.js';
import { areAdjoint, defineCorrection, type Correction } from './correction.js';

function sharedMatrix(corrections: readonly Correction[]): DistributedMatrix {
  if (corrections.length > 0 && corrections.every(({ matrix }) => matrix === corrections[0].matrix)) {
    return corrections[0].matrix;
  }
  throw new InputError('invalid-composition', {
    message:
      corrections.length > 0 ? 'These corrections belong to different matrices.' : 'There is nothing to combine.',
    hint: 'Build all parts on one decomposition. A sweep can be joined to its adjoint only if the matrix is symmetric.',
  });
}

function choicesOf(corrections: readonly Correction[]): Choice[] {
  return [...new Set(corrections.flatMap(({ choices }) => choices))];
}

/** Additive: B = Σ Bᵢ. All terms see the same residual. */
export function sum(...terms: Correction[]): Correction {
  const matrix = sharedMatrix(terms);
  const { ops, vector } = matrix.context;
  const term = lazy(() => vector(matrix.size));
  return defineCorrection(matrix, {
    traits: {
      symmetric: terms.every(({ traits }) => traits.symmetric),
      definite: terms.every(({ traits }) => traits.definite),
      variable: terms.some(({ traits }) => traits.variable),
    },
    choices: choicesOf(terms),
    apply(r, z) {
      terms[0].apply(r, z);
      for (let i = 1; i < terms.length; i++) {
        terms[i].apply(r, term());
        ops.axpy(1, term(), z);
      }
    },
    adjoint: () => sum(...terms.map((one) => one.adjoint())),
  });
}

/**
 * Multiplicative: I − B A = ⋯ (I − B₂ A)(I − B₁ A). Each step sees the residual that the last one left.
 * It is symmetric when the steps read backwards are their own adjoints, and then definite if the first half
 * contracts (Holst and Vandewalle, "Schwarz methods: to symmetrize or not to symmetrize", Lemma 13).
 */
export function sequence(...steps: Correction[]): Correction {
  const matrix = sharedMatrix(steps);
  if (steps.length === 1) return steps[0];
  const variable = steps.some(({ traits }) => traits.variable);
  const symmetric =
    matrix.traits.symmetric && !variable && steps.every((step, i) => areAdjoint(step, steps[steps.length - 1 - i]));
  const residual = lazy(() => matrix.context.vector(matrix.size));
  const middle = steps.length % 2 === 1 ? steps[steps.length >> 1] : undefined;
  return defineCorrection(matrix, {
    traits: {
      symmetric,
      definite: symmetric && matrix.traits.definite && (middle?.traits.definite ?? true),
      variable,
    },
    choices: choicesOf(steps),
    apply(r, z) {
      const [first, second] = steps;
      const fused = first.applyAndResidual && second.add;
      if (fused) {
        first.applyAndResidual?.(r, z, residual());
        fused(residual(), z);
      } else first.apply(r, z);
      for (let i = fused ? 2 : 1; i < steps.length; i++) steps[i].improve(r, z);
    },
    improve(b, x) {
      for (const step of steps) step.improve(b, x);
    },
    adjoint: () => sequence(...steps.map((step) => step.adjoint()).reverse()),
  });
}

/** A sweep, then `middle` if there is one, then the sweep's adjoint: the least that makes it fit for CG. */
export function symmetrized(sweep: Correction, middle?: Correction): Correction {
  return middle ? sequence(sweep, middle, sweep.adjoint()) : sequence(sweep, sweep.adjoint());
}

/** ω B */
export function damped(correction: Correction, omega: number): Correction {
  const { matrix, traits, choices } = correction;
  return defineCorrection(matrix, {
    traits: { ...traits, definite: traits.definite && omega > 0 },
    choices,
    apply(r, z) {
      correction.apply(r, z);
      matrix.context.ops.scale(omega, z);
    },
    adjoint: () => damped(correction.adjoint(), omega),
  });
}

/** E = I − B A, which maps the error of the stationary iteration from one step to the next. */
export function errorOperator(correction: Correction): Operator & Pick<Correction, 'workspace'> {
  const { size, complex, workspace, matrix } = correction;
  const zero = matrix.context.vector(size);
  const error = matrix.context.vector(size);
  return {
    size,
    complex,
    workspace,
    apply(x, y) {
      error.set(x);
      correction.improve(zero, error);
      y.set(error);
    },
  };
}
