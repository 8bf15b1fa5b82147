// Notation, here and in the files beside this one: subdomain i has the matrix Kᵢ of its own cells, with blocks for its
// interior I and for its part Γ of the interface, and Sᵢ = K_ΓΓ − K_ΓI K_II⁻¹ K_IΓ. Rᵢ picks that part of the interface.
import { InputError, type DiscreteProblem, type Inverse, type SparseMatrix } from '@schwarzkit/core';
import { directSolver, submatrix } from '@schwarzkit/linalg';
import { collectively } from '@schwarzkit/parallel';
import { subdomainStack } from '../coarse/local-basis.js';
import { blockDiagonal, inPlace } from '../corrections/block-diagonal.js';
import { subspaceCorrection, type Correction } from '../corrections/correction.js';
import type { DecomposedSystem } from '../decomposition/decomposition.js';
import { lazy, pick, positionsWhere } from '../distributed/indices.js';
import { Stack } from '../distributed/stack.js';
import { interfaceClasses, type InterfaceClass } from './classes.js';

/** A subdomain that shares no cell with any other. */
export interface Substructure {
  readonly id: number;
  readonly cells: Int32Array;
  /** Kᵢ, which is singular if the subdomain floats. */
  readonly matrix: SparseMatrix;
  /** The rows of Kᵢ that belong to this subdomain alone. */
  readonly interior: Int32Array;
  /** The rows of Kᵢ that it shares. */
  readonly shared: Int32Array;
  /** The problem's number for each of `shared`, ascending. */
  readonly sharedUnknowns: Int32Array;
  /** K_II⁻¹ */
  readonly dirichlet: Inverse;
}

/** A system split into the interiors of its subdomains and the interface between them. */
export interface Substructuring {
  readonly system: DecomposedSystem;
  readonly problem: DiscreteProblem;
  /** Those of this rank. */
  readonly substructures: readonly Substructure[];
  /** Their `shared` unknowns, end to end. */
  readonly stack: Stack;
  /** Solves all the interiors at once, with the interface held. */
  readonly interior: Correction;
  /** The faces, edges and vertices of the whole interface, the same on every rank; of a piece, those that it touches. */
  classes(): readonly InterfaceClass[];
}

/** Throws unless there is a mesh, and the problem on it is real, symmetric and definite. */
export function checkSubstructuring(
  problem: DiscreteProblem | undefined,
  traits: DiscreteProblem['traits'] | undefined = problem?.traits,
): asserts problem is DiscreteProblem {
  const refuse = (need: string): never => {
    const message = `Substructuring needs ${need}.`;
    throw new InputError('method-mismatch', {
      key: 'method',
      message,
      hint: 'Use an overlapping method, such as oras.',
    });
  };
  if (!problem) refuse("each subdomain's own matrix, which a bare matrix does not give");
  else if (problem.complex) refuse('a real system, and this one is complex');
  else if (!traits?.symmetric) refuse('a symmetric system, and this is not one');
  else if (!traits.definite) refuse('a positive definite system, and this is not one');
}

/** Collective. Finds the interface of a decomposition with `overlap: 0`, and factorizes the interiors. */
export function substructure(system: DecomposedSystem): Substructuring {
  const { problem, partOf, matrix, subdomains } = system;
  checkSubstructuring(problem, matrix.traits);
  if (system.overlap > 0 || !partOf) {
    const message = 'Substructuring needs subdomains that do not overlap.';
    throw new InputError('invalid-option', { key: 'overlap', message, hint: 'Set overlap to 0.' });
  }
  const { context, rowDistribution, traits } = matrix;
  const whole = subdomainStack(system);
  const copies = whole.spread(whole.sum(whole.sets.map(({ length }) => new Float64Array(length).fill(1))));

  const solver = directSolver();
  const substructures = collectively(context.communicator, () =>
    subdomains.map(({ id, assembled }, s): Substructure => {
      context.communicator.throwIfCancelled();
      if (!assembled) throw new Error(`Subdomain ${id} of a mesh was not assembled.`);
      const { cells, unknowns, matrix: own } = assembled;
      const interior = positionsWhere(own.rows, (k) => copies[s][k] === 1);
      const shared = positionsWhere(own.rows, (k) => copies[s][k] > 1);
      const dirichlet = inPlace(`The interior of subdomain ${id}`, () =>
        solver.prepare(submatrix(own, interior), { workspace: context.heap, traits }),
      );
      return { id, cells, matrix: own, interior, shared, sharedUnknowns: pick(unknowns, shared), dirichlet };
    }),
  );

  const stackOf = (rows: 'interior' | 'shared'): Stack =>
    new Stack(
      context,
      rowDistribution,
      substructures.map((one, s) => pick(subdomains[s].unknowns, one[rows])),
    );
  const interior = subspaceCorrection(matrix, {
    restriction: stackOf('interior').restriction(),
    solver: blockDiagonal(
      context,
      substructures.map(({ dirichlet }) => dirichlet),
    ),
  });
  const classes = lazy(() => interfaceClasses(problem, partOf, context.communicator));
  return { system, problem, substructures, stack: stackOf('shared'), interior, classes };
}
