import type { Choice, Inverse, Traits } from '@schwarzkit/core';
import type { Heap } from '@schwarzkit/linalg';
import { lazy } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';

/**
 * An approximate inverse B of a distributed matrix A: a preconditioner, or one step of a stationary iteration.
 * Building, applying and taking the adjoint are all collective.
 */
export interface Correction extends Inverse {
  readonly matrix: DistributedMatrix;
  readonly workspace: Heap;
  /** What was decided while building it. */
  readonly choices: readonly Choice[];
  /** x += B (b − A x), on vectors of the workspace. */
  improve(b: Float64Array, x: Float64Array): void;
  /** x += B r, on vectors of the workspace, for a correction that gains from being handed the residual. */
  readonly add?: (r: Float64Array, x: Float64Array) => void;
  /** Bᴴ, as a correction for Aᴴ. */
  adjoint(): Correction;
}

export interface CorrectionParts {
  readonly traits: Traits;
  readonly choices?: readonly Choice[];
  /** z = B r, on vectors of the workspace. */
  readonly apply: (r: Float64Array, z: Float64Array) => void;
  /** Default: a residual, `apply` and a sum. */
  readonly improve?: (b: Float64Array, x: Float64Array) => void;
  /** Only where it costs less than `apply` and a residual. */
  readonly applyAndResidual?: Inverse['applyAndResidual'];
  /** Only where `improve` would form the whole residual r itself: x += B r. */
  readonly add?: (r: Float64Array, x: Float64Array) => void;
  /** Called at most once, and not at all for a symmetric correction. */
  readonly adjoint: () => Correction;
}

const adjoints = new WeakMap<Correction, Correction>();

/** Whether one correction is the other's adjoint by construction. */
export function areAdjoint(a: Correction, b: Correction): boolean {
  return (a === b && a.traits.symmetric) || adjoints.get(a) === b;
}

/** Completes a correction from its action, so that it composes with the others. */
export function defineCorrection(matrix: DistributedMatrix, parts: CorrectionParts): Correction {
  const { heap, ops, vector } = matrix.context;
  const work = lazy(() => ({ r: vector(matrix.size), z: vector(matrix.size) }));
  const correction: Correction = {
    matrix,
    size: matrix.size,
    complex: matrix.complex,
    workspace: heap,
    traits: parts.traits,
    choices: parts.choices ?? [],
    applyAndResidual: parts.applyAndResidual,
    add: parts.add,
    apply(input, output) {
      if (heap.holds(input) && heap.holds(output)) return parts.apply(input, output);
      const { r, z } = work();
      r.set(input);
      parts.apply(r, z);
      output.set(z);
    },
    improve:
      parts.improve ??
      ((b, x) => {
        const { r, z } = work();
        matrix.residual(b, x, r);
        parts.apply(r, z);
        ops.axpy(1, z, x);
      }),
    adjoint() {
      if (parts.traits.symmetric && matrix.traits.symmetric) return correction;
      const mirror = adjoints.get(correction) ?? parts.adjoint();
      adjoints.set(correction, mirror).set(mirror, correction);
      return mirror;
    },
  };
  return correction;
}

export interface Subspace {
  /** From the system's vectors to the subspace's, weights included. */
  readonly restriction: DistributedMatrix;
  readonly solver: Inverse;
  /** Default: the restriction's adjoint. */
  readonly prolongation?: DistributedMatrix;
  /** Set where the restriction reads few rows: `improve` then forms the residual of those alone. */
  readonly narrow?: boolean;
  readonly choices?: readonly Choice[];
}

/** B = P S R: restrict, solve, prolong. Subdomains, coarse spaces and multigrid levels are all of this form. */
export function subspaceCorrection(matrix: DistributedMatrix, subspace: Subspace): Correction {
  const { restriction, solver, prolongation = restriction.adjoint(), narrow, choices } = subspace;
  const { context } = matrix;
  const load = context.vector(restriction.size);
  const answer = context.vector(restriction.size);
  const residual = lazy(() => context.vector(matrix.size));
  const restrictedRows = lazy(
    () =>
      new DistributedMatrix(
        context,
        restriction.times(matrix.rows()),
        restriction.rowDistribution,
        matrix.columnDistribution,
      ),
  );
  const symmetric = solver.traits.symmetric && prolongation.isAdjointOf(restriction);

  function addSolved(x: Float64Array): void {
    solver.apply(load, answer);
    prolongation.applyAdd(1, answer, x);
  }
  function add(r: Float64Array, x: Float64Array): void {
    restriction.apply(r, load);
    addSolved(x);
  }

  return defineCorrection(matrix, {
    traits: { symmetric, definite: symmetric && solver.traits.definite, variable: solver.traits.variable },
    choices,
    apply(r, z) {
      restriction.apply(r, load);
      solver.apply(load, answer);
      prolongation.apply(answer, z);
    },
    add: narrow ? undefined : add,
    improve(b, x) {
      if (!narrow) {
        matrix.residual(b, x, residual());
        return add(residual(), x);
      }
      restriction.apply(b, load);
      restrictedRows().applyAdd(-1, x, load);
      addSolved(x);
    },
    adjoint: () =>
      subspaceCorrection(matrix.adjoint(), {
        restriction: prolongation.adjoint(),
        solver: solver.adjoint(),
        prolongation: restriction.adjoint(),
        narrow,
      }),
  });
}
