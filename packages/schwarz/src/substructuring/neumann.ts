import type { Inverse, LocalSolver, SparseMatrix } from '@schwarzkit/core';
import { add, transpose } from '@schwarzkit/linalg';
import type { Context } from '../distributed/context.js';
import { blank, relabelColumns, stackRows } from '../distributed/rows.js';
import type { Substructure } from './substructures.js';

/** Sᵢ⁻¹ on the functions that satisfy C w = 0: from fluxes on a subdomain's shared unknowns to values there. */
export interface NeumannSolver extends Inverse {
  /** The function of least energy with C φ = eⱼ: its values on the shared unknowns, and column j of Φᵀ Kᵢ Φ. */
  basisFunction(j: number, values: Float64Array, energies: Float64Array): void;
}

/** [K Cᵀ; C 0] */
function bordered({ matrix, shared }: Substructure, constraints: SparseMatrix): SparseMatrix {
  if (constraints.rows === 0) return matrix;
  const format = { columns: matrix.rows + constraints.rows, complex: false };
  const border = relabelColumns(constraints, format.columns, (place) => shared[place]);
  const mirrored = transpose(stackRows([blank(matrix.rows, 0, format), border], format));
  return add(stackRows([matrix, border], format), mirrored);
}

/** Factorizes a subdomain's Neumann problem. The columns of the constraints C are its shared unknowns. */
export function neumannSolver(
  { heap, communicator }: Context,
  one: Substructure,
  solver: LocalSolver,
  constraints: SparseMatrix = blank(0, 0, { columns: one.shared.length, complex: false }),
): NeumannSolver {
  communicator.throwIfCancelled();
  const { shared } = one;
  const first = one.matrix.rows;
  const factors = solver.prepare(bordered(one, constraints), { workspace: heap, traits: { symmetric: true } });
  const [load, answer] = [heap.vector(factors.size), heap.vector(factors.size)];

  function solve(values: Float64Array): void {
    factors.apply(load, answer);
    for (let k = 0; k < shared.length; k++) values[k] = answer[shared[k]];
  }
  const inverse: NeumannSolver = {
    size: shared.length,
    traits: { symmetric: true, definite: true, variable: false },
    apply(fluxes, values) {
      for (let k = 0; k < shared.length; k++) load[shared[k]] = fluxes[k];
      solve(values);
    },
    adjoint: () => inverse,
    basisFunction(j, values, energies) {
      load.fill(0);
      load[first + j] = 1;
      solve(values);
      load[first + j] = 0;
      // K φ + Cᵀ μ = 0 and C Φ = I, so Φᵀ K φ = −μ.
      for (let i = 0; i < constraints.rows; i++) energies[i] = -answer[first + i];
    },
  };
  return inverse;
}
