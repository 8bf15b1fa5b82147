import type { Operator } from '@schwarzkit/core';
import { positionsWhere } from '../distributed/indices.js';
import type { Substructuring } from './substructures.js';

/** S λ = g: what is left of A x = b when the interiors are eliminated. Vectors are this rank's share; calls are collective. */
export interface InterfaceSystem {
  /** The places of the interface unknowns in this rank's share of the whole system. */
  readonly unknowns: Int32Array;
  /** The Schur complement S = Σ Rᵢᵀ Sᵢ Rᵢ. A product takes one Dirichlet solve on each subdomain. */
  readonly operator: Operator;
  /** g, for the load b. Default: the system's own. */
  condense(load?: Float64Array): Float64Array;
  /** The vector that is λ on the interface and solves the interior equations. Without a load it is the harmonic extension. */
  extend(lambda: Float64Array, load?: Float64Array): Float64Array;
  /** The interface block of an operator on the whole system. That of A⁻¹ is S⁻¹, so a preconditioner for A gives one for S. */
  restrict(whole: Operator): Operator;
}

/** Collective. The system on the interface, which is never formed as a matrix. */
export function interfaceSystem({ system, stack, interior }: Substructuring): InterfaceSystem {
  const { matrix } = system;
  const { context } = matrix;
  const copies = stack.sum(stack.sets.map(({ length }) => new Float64Array(length).fill(1)));
  const unknowns = positionsWhere(matrix.size, (i) => copies[i] > 0);
  const size = unknowns.length;
  const [x, y, b] = Array.from({ length: 3 }, () => context.vector(matrix.size));

  function place(lambda: Float64Array): void {
    x.fill(0);
    for (let k = 0; k < size; k++) x[unknowns[k]] = lambda[k];
  }
  function read(trace: Float64Array): Float64Array {
    for (let k = 0; k < size; k++) trace[k] = y[unknowns[k]];
    return trace;
  }
  function solveInteriors(lambda: Float64Array, load?: Float64Array): void {
    place(lambda);
    if (load) b.set(load);
    else b.fill(0);
    interior.improve(b, x);
  }
  const shape = { size, workspace: context.heap };

  return {
    unknowns,
    operator: {
      ...shape,
      traits: matrix.traits,
      apply(lambda, flux) {
        solveInteriors(lambda);
        matrix.apply(x, y);
        read(flux);
      },
    },
    condense(load = system.rhs) {
      solveInteriors(new Float64Array(size), load);
      matrix.residual(b, x, y);
      return read(new Float64Array(size));
    },
    extend(lambda, load) {
      solveInteriors(lambda, load);
      return x.slice();
    },
    restrict: (whole) => ({
      ...shape,
      traits: whole.traits,
      apply(flux, lambda) {
        place(flux);
        whole.apply(x, y);
        read(lambda);
      },
    }),
  };
}
