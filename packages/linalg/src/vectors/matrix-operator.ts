import type { Operator, SparseMatrix, Traits, Workspace } from '@schwarzkit/core';
import { kernelLoader } from '../kernels/load.js';
import { binary, type Kernels } from '../kernels/multiply.generated.js';
import type { Heap } from '../memory/heap.js';
import { Lease, requireApart } from '../memory/lease.js';
import { widthOf } from '../sparse/check.js';
import { adoptChecked } from '../sparse/resident.js';
import { adjoint } from '../sparse/transpose.js';

const kernelsOn = /* @__PURE__ */ kernelLoader<Kernels>(binary);

export interface MatrixOperatorOptions {
  readonly workspace?: Workspace;
  readonly traits?: Partial<Traits>;
  /** Makes a real matrix act on complex vectors. */
  readonly complexVectors?: boolean;
}

/** A sparse matrix in a heap. It may be rectangular; `size` is its number of rows. */
export interface MatrixOperator extends Operator {
  /** The matrix as the kernels see it. */
  readonly matrix: SparseMatrix;
  readonly workspace: Heap;
  /** y += α A x */
  applyAdd(alpha: number, x: Float64Array, y: Float64Array): void;
  /** r = b − A x. `r` may be `b`. */
  residual(b: Float64Array, x: Float64Array, r: Float64Array): void;
  /** Built on first use, and disposed of with this operator. */
  adjoint(): MatrixOperator;
  dispose(): void;
}

function build(source: SparseMatrix, options: MatrixOperatorOptions, mirror?: MatrixOperator): MatrixOperator {
  const { workspace, traits, complexVectors = false } = options;
  const lease = new Lease(workspace);
  const matrix = lease.guard(() => adoptChecked(lease, source));
  const { rows, columns, start, index, values } = matrix;
  const complex = matrix.complex || complexVectors;
  const width = widthOf({ complex });
  const kernels = kernelsOn(lease.heap);
  const kind = matrix.complex ? 'complex' : complex ? 'mixed' : 'real';
  let built: MatrixOperator | undefined;

  /** y = b + α A x */
  function run(alpha: number, x: Float64Array, b: Float64Array | undefined, y: Float64Array): void {
    const from = lease.input(x, width * columns, 0, 'x');
    const to = lease.output(y, width * rows, 1, 'y');
    const term = b ? lease.input(b, width * rows, 1, 'b').byteOffset : 0;
    requireApart(from, to);
    kernels[kind](
      rows,
      start.byteOffset,
      index.byteOffset,
      values.byteOffset,
      alpha,
      from.byteOffset,
      term,
      to.byteOffset,
    );
    lease.deliver(to, y);
  }

  const operator: MatrixOperator = {
    size: rows,
    complex,
    traits,
    matrix,
    workspace: lease.heap,
    apply: (x, y) => run(1, x, undefined, y),
    applyAdd: (alpha, x, y) => run(alpha, x, y, y),
    residual: (b, x, r) => run(-1, x, b, r),
    adjoint() {
      lease.requireLive();
      if (traits?.symmetric) return operator;
      return mirror ?? (built ??= build(adjoint(matrix), { workspace: lease.heap, traits, complexVectors }, operator));
    },
    dispose() {
      built?.dispose();
      lease.end();
    },
  };
  return operator;
}

/** Puts a matrix in a heap for fast products. Arrays that are already there are used in place. */
export function matrixOperator(matrix: SparseMatrix, options: MatrixOperatorOptions = {}): MatrixOperator {
  return build(matrix, options);
}
