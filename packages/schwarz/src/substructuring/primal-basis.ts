import type { SparseMatrix } from '@schwarzkit/core';
import type { CoarseBasis } from '../coarse/coarse-correction.js';
import { Distribution } from '../distributed/distribution.js';
import { concatenate, offsetsOf, range } from '../distributed/indices.js';
import type { DistributedMatrix } from '../distributed/matrix.js';
import { blank, stackRows } from '../distributed/rows.js';
import { Stack } from '../distributed/stack.js';
import type { PlacedClass } from './classes.js';
import type { PrimalClass } from './constraints.js';
import type { NeumannSolver } from './neumann.js';
import type { Substructuring } from './substructures.js';

/** The constraints of BDDC. `around` and `solvers` have an entry for each of this rank's subdomains. */
export interface Constrained {
  readonly primal: readonly PrimalClass[];
  readonly around: readonly (readonly PlacedClass<PrimalClass>[])[];
  readonly solvers: readonly NeumannSolver[];
  readonly motions: readonly Float64Array[];
}

/** Rows that each have room for all of `columns`. */
function denseRows(rows: number, columns: Int32Array, total: number): SparseMatrix {
  const matrix = blank(rows, rows * columns.length, { columns: total, complex: false });
  for (let i = 0; i < rows; i++) {
    matrix.index.set(columns, matrix.start[i]);
    matrix.start[i + 1] = matrix.start[i] + columns.length;
  }
  return matrix;
}

/** Φᵢ on the shared unknowns, and Φᵢᵀ Kᵢ Φᵢ, made exactly symmetric. Columns have their coarse numbers. */
function coarseElement(
  solver: NeumannSolver,
  columns: Int32Array,
  total: number,
): { functions: SparseMatrix; stiffness: SparseMatrix } {
  const n = columns.length;
  const functions = denseRows(solver.size, columns, total);
  const stiffness = denseRows(n, columns, total);
  const [values, energies] = [new Float64Array(solver.size), new Float64Array(n)];
  for (let j = 0; j < n; j++) {
    solver.basisFunction(j, values, energies);
    for (let k = 0; k < solver.size; k++) functions.values[k * n + j] = values[k];
    for (let i = 0; i < n; i++) {
      stiffness.values[i * n + j] += energies[i] / 2;
      stiffness.values[j * n + i] += energies[i] / 2;
    }
  }
  return { functions, stiffness };
}

/** The averages of a vector on a class. */
function averagesOf({ count, unknowns, averages }: PrimalClass, vector: Float64Array): number[] {
  return Array.from({ length: count }, (_, j) =>
    unknowns.reduce((sum, unknown, k) => sum + averages[j * unknowns.length + k] * vector[unknown], 0),
  );
}

/** Collective. The coarse level of BDDC, in which each subdomain is an element and each class a node. */
export function primalBasis(
  { system, substructures }: Substructuring,
  { primal, around, solvers, motions }: Constrained,
  averaging: DistributedMatrix,
): CoarseBasis {
  const { context } = system.matrix;
  // A class goes to the rank of its lowest subdomain. They come in that order, so each rank gets one run of them.
  const mine = new Set(substructures.map(({ id }) => id));
  const owned = primal.filter(({ subdomains, count }) => count > 0 && mine.has(subdomains[0]));
  const nodeStart = offsetsOf(owned.map(({ count }) => count));
  const distribution = Distribution.of(context.communicator, nodeStart[owned.length]);

  const columns = around.map((classes) =>
    concatenate(
      Int32Array,
      classes.map(({ class: { count, first } }) => range(count, first)),
    ),
  );
  const elements = solvers.map((solver, s) => coarseElement(solver, columns[s], distribution.total));
  const stacked = (part: 'functions' | 'stiffness'): SparseMatrix =>
    stackRows(
      elements.map((element) => element[part]),
      { columns: distribution.total, complex: false },
    );
  const assembly = new Stack(context, distribution, columns).restriction().adjoint();
  return {
    rows: averaging.times(stacked('functions')),
    operator: assembly.times(stacked('stiffness')),
    distribution,
    nodeStart,
    nearNullSpace: motions.map((motion) => Float64Array.from(owned.flatMap((one) => averagesOf(one, motion)))),
  };
}
