import type { SparseMatrix } from '@schwarzkit/core';
import { add, identity } from '@schwarzkit/linalg';
import type { Decomposition } from '../decomposition/decomposition.js';
import type { Context } from '../distributed/context.js';
import { lazy, lowerBound, offsetsOf } from '../distributed/indices.js';
import { DistributedMatrix } from '../distributed/matrix.js';
import { relabelColumns, stackRows } from '../distributed/rows.js';
import { Stack } from '../distributed/stack.js';

/**
 * The space in which each subdomain keeps its own copy of its unknowns. Copies are numbered subdomain by subdomain,
 * whatever the ranks. Matrices here are this rank's rows, with global numbers for the columns.
 */
export class Copies {
  readonly context: Context;
  readonly stack: Stack;
  /** R, which gives each copy the value of its unknown. */
  readonly restriction: DistributedMatrix;
  /** R Rᵀ − I: the row of a copy has a one at each other copy of its unknown. Collective on first use. */
  readonly twins = lazy((): SparseMatrix => {
    const all = this.restriction.times(this.restriction.adjoint().rows());
    const { first, total } = this.stack.distribution;
    const itself = relabelColumns(identity(all.rows), total, (k) => first + k);
    return withoutZeros(add(all, itself, 1, -1));
  });
  /** The number of each subdomain's first copy, on all ranks. */
  private readonly firstOf: Int32Array;

  /** Collective. `sets` has the unknowns of each of this rank's subdomains. */
  constructor({ matrix }: Decomposition, sets: readonly Int32Array[]) {
    this.context = matrix.context;
    this.stack = new Stack(matrix.context, matrix.rowDistribution, sets);
    this.restriction = this.stack.restriction();
    this.firstOf = offsetsOf(this.context.communicator.allGather(sets.map(({ length }) => length)).flat());
  }

  /** The subdomain that keeps a copy. */
  keeperOf(copy: number): number {
    return lowerBound(this.firstOf, copy + 1) - 1;
  }

  /** The block diagonal matrix with a block for each of this rank's subdomains. */
  blocks(matrices: readonly SparseMatrix[]): SparseMatrix {
    const { offsets, distribution } = this.stack;
    const { first, total } = distribution;
    const shifted = matrices.map((block, s) => relabelColumns(block, total, (k) => first + offsets[s] + k));
    return stackRows(shifted, { columns: total, complex: this.context.complex });
  }

  /** Collective. Makes an operator on the copies from this rank's rows of it. */
  operator(rows: SparseMatrix): DistributedMatrix {
    return new DistributedMatrix(this.context, rows, this.stack.distribution);
  }

  /** Collective. P, which gives each unknown the mean of its copies under these weights. So P R = I. */
  merging(weights: readonly Float64Array[]): DistributedMatrix {
    return this.stack.restriction(this.stack.normalize(weights)).adjoint();
  }
}

/** The same matrix, less the entries that are stored but zero. */
export function withoutZeros(matrix: SparseMatrix): SparseMatrix {
  const { values, complex } = matrix;
  let entry = -1;
  const vanishes = (k: number): boolean => (complex ? values[2 * k] === 0 && values[2 * k + 1] === 0 : values[k] === 0);
  // The columns are asked for in the order in which they are stored.
  return relabelColumns(matrix, matrix.columns, (column) => (vanishes(++entry) ? -1 : column));
}
