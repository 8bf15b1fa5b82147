import type { Operator, SparseMatrix, Traits } from '@schwarzkit/core';
import { adjoint, matrixOperator, product, type Heap, type MatrixOperator } from '@schwarzkit/linalg';
import type { Context } from './context.js';
import type { Distribution } from './distribution.js';
import { Halo } from './halo.js';
import { distinct, lazy, lowerBound, pick, range } from './indices.js';
import { addToRows, blank, relabelColumns, sliceRows } from './rows.js';
import { splitColumns, wholeRows, type SomeRows, type SplitRows } from './split.js';

/** What a matrix needs in the heap to act on vectors. One that only takes part in products never pays for it. */
interface Resident {
  readonly inner: MatrixOperator;
  /** y += alpha · (the ghost columns) · x */
  addOuter(alpha: number, x: Float64Array, y: Float64Array): void;
}

/**
 * A sparse matrix whose rows are spread over the ranks. Every method is collective.
 * A rank keeps the columns that it owns (`inner`) apart from the few others, so vectors need no room for ghosts.
 */
export class DistributedMatrix implements Operator {
  readonly size: number;
  readonly complex: boolean;
  readonly workspace: Heap;
  readonly traits: Traits;
  /** This rank's rows in its own columns, both numbered from zero. */
  inner: SparseMatrix;
  /** The rows that reach other ranks' columns. */
  readonly rimRows: Int32Array;
  /** Those rows in those columns, numbered as the halo's ghosts. */
  private readonly outer: SparseMatrix;
  private readonly halo: Halo;
  private readonly resident = lazy(() => this.settle());
  private mirror: DistributedMatrix | undefined;

  /** `rows` are this rank's, with global column numbers, or already split. */
  constructor(
    readonly context: Context,
    rows: SparseMatrix | SplitRows,
    readonly rowDistribution: Distribution,
    readonly columnDistribution: Distribution = rowDistribution,
    traits: Partial<Traits> = {},
  ) {
    this.size = rowDistribution.size;
    this.complex = context.complex;
    this.workspace = context.heap;
    this.traits = { symmetric: false, definite: false, variable: false, ...traits };

    const { inner, rim } = 'inner' in rows ? rows : splitColumns(rows, columnDistribution);
    const ghosts = columnDistribution.ghostsOf(rim.entries.index);
    this.inner = inner;
    this.rimRows = rim.rows;
    this.halo = new Halo(columnDistribution, ghosts);
    this.outer = relabelColumns(rim.entries, ghosts.length, (column) => lowerBound(ghosts, column));
  }

  /** y = A x */
  apply(x: Float64Array, y: Float64Array): void {
    this.resident().inner.apply(x, y);
    this.applyOuter(1, x, y);
  }

  /** y += alpha A x */
  applyAdd(alpha: number, x: Float64Array, y: Float64Array): void {
    this.resident().inner.applyAdd(alpha, x, y);
    this.applyOuter(alpha, x, y);
  }

  /** r = b − A x */
  residual(b: Float64Array, x: Float64Array, r: Float64Array): void {
    this.resident().inner.residual(b, x, r);
    this.applyOuter(-1, x, r);
  }

  /** y += alpha A x over the columns that other ranks own. */
  applyOuter(alpha: number, x: Float64Array, y: Float64Array): void {
    if (this.context.communicator.size > 1) this.resident().addOuter(alpha, x, y);
  }

  /** `inner` where the kernels keep it, so that a solver built on it shares that copy. */
  residentInner(): SparseMatrix {
    return this.resident().inner.matrix;
  }

  /** This rank's rows, with global column numbers. */
  rows(): SparseMatrix {
    const { size, total } = this.columnDistribution;
    return size === total ? this.inner : this.rowsAt(range(this.size));
  }

  /** Some of this rank's rows, ascending, with global column numbers. Not collective. */
  rowsAt(positions: Int32Array): SparseMatrix {
    return wholeRows({ inner: this.inner, rim: this.rim() }, this.columnDistribution, positions);
  }

  /** The entries in other ranks' columns, with global column numbers. Not collective. */
  rim(): SomeRows {
    return { rows: this.rimRows, entries: { ...this.outer, index: pick(this.halo.ghosts, this.outer.index) } };
  }

  /** This rank's rows of A B, given its rows of B. Both have global column numbers. */
  times(rows: SparseMatrix): SparseMatrix {
    return addToRows(product(this.inner, rows), this.rimRows, product(this.outer, this.halo.rows(rows)));
  }

  adjoint(): DistributedMatrix {
    if (this.traits.symmetric) return this;
    if (this.mirror) return this.mirror;
    const { first, total } = this.rowDistribution;
    const leaving = relabelColumns(adjoint(this.outer), total, (k) => first + this.rimRows[k]);
    const arrivals = this.halo.deliver((from, to) => sliceRows(leaving, from, to));
    const rimRows = distinct(arrivals.map(({ positions }) => positions));
    const entries = arrivals.reduce(
      (sum, { positions, parcel }) =>
        addToRows(
          sum,
          positions.map((row) => lowerBound(rimRows, row)),
          parcel,
        ),
      blank(rimRows.length, 0, leaving),
    );
    const rows = { inner: adjoint(this.inner, this.context), rim: { rows: rimRows, entries } };
    this.mirror = new DistributedMatrix(this.context, rows, this.columnDistribution, this.rowDistribution);
    this.mirror.mirror = this;
    return this.mirror;
  }

  /** Whether `other` is known to be this matrix's adjoint. Not collective. */
  isAdjointOf(other: DistributedMatrix): boolean {
    return other === (this.traits.symmetric ? this : this.mirror);
  }

  private settle(): Resident {
    const { context, rimRows } = this;
    const options = { workspace: context.heap, complexVectors: context.complex };
    const inner = matrixOperator(this.inner, options);
    this.inner = inner.matrix;
    const outer = matrixOperator(this.outer, options);
    const fetchGhosts = this.halo.exchanger(context);
    const rim = context.vector(rimRows.length);
    const targets = context.heap.integers(rimRows.length);
    targets.set(rimRows);
    return {
      inner,
      addOuter(alpha, x, y) {
        const ghosts = fetchGhosts(x);
        if (rimRows.length === 0) return;
        outer.apply(ghosts, rim);
        if (alpha !== 1) context.ops.scale(alpha, rim);
        context.ops.scatterAdd(targets, rim, y);
      },
    };
  }
}
