// Passes over a matrix that lies in a heap, by kernels: they run at full speed from the first rows, as JavaScript does not.
import type { SparseMatrix } from '@schwarzkit/core';
import { kernelLoader } from '../kernels/load.js';
import { inPieces } from '../kernels/pieces.js';
import { binary, type Kernels } from '../kernels/structure.generated.js';
import type { Heap } from '../memory/heap.js';
import { Lease } from '../memory/lease.js';
import { checkEntries, checkShape, isVouchedFor, vouchFor, widthOf } from './check.js';

const kernelsOn = /* @__PURE__ */ kernelLoader<Kernels>(binary);

/** The matrix in the lease's heap, checked as by `checkMatrix`. */
export function adoptChecked(lease: Lease, source: SparseMatrix): SparseMatrix {
  checkShape(source);
  const matrix = lease.adoptMatrix(source);
  if (!isVouchedFor(source)) {
    const { isSound } = kernelsOn(lease.heap);
    const record = lease.describe(matrix);
    inPieces(matrix.rows, (from, to) => isSound(record, widthOf(matrix), from, to) || checkEntries(source));
  }
  vouchFor(matrix);
  return matrix;
}

/** Aᵀ of a real matrix, in a heap. The caller releases its three arrays. */
export function residentTranspose(matrix: SparseMatrix, heap: Heap): SparseMatrix {
  const { rows, columns } = matrix;
  const { countColumns, accumulate, scatterRows } = kernelsOn(heap);
  const count = matrix.start[rows];
  const cursor = heap.integers(columns + 2);
  const entries = { index: heap.integers(count), values: heap.vector(count) };
  const result = { rows: columns, columns: rows, start: cursor.subarray(0, columns + 1), ...entries, complex: false };
  Lease.during(heap, (lease) => {
    const [source, target] = [lease.describe(matrix), lease.describe(result)];
    inPieces(rows, (from, to) => countColumns(source, cursor.byteOffset, from, to));
    inPieces(columns + 1, (from, to) => accumulate(cursor.byteOffset, from, to));
    inPieces(rows, (from, to) => scatterRows(source, target, from, to));
  });
  return result;
}
