import type { SparseMatrix } from '@schwarzkit/core';
import type { BorderedMatrix, Lease } from '@schwarzkit/linalg';
import { concatenate } from './indices.js';
import type { DistributedMatrix } from './matrix.js';
import { realPart } from './rows.js';

/** A rank's rows as kernels take them. The border's columns are the rank's own, and then these of other ranks. */
export interface Bordered extends BorderedMatrix {
  readonly ghosts: Int32Array;
}

/** The real part of a rank's rows, followed by any `fetched` from others, which have global column numbers. */
export function bordered(matrix: DistributedMatrix, lease: Lease, fetched: readonly SparseMatrix[] = []): Bordered {
  const { columnDistribution: columns, size } = matrix;
  const inner = realPart(matrix.inner);
  const rim = matrix.rim();
  const pieces = [rim.entries, ...fetched].map(realPart);
  const rows = fetched.reduce((sum, piece) => sum + piece.rows, size);
  if (rows === size && rim.rows.length === 0) return { inner, ghosts: rim.rows };

  const start = lease.integers(rows + 1);
  rim.rows.forEach((row, k) => start.fill(rim.entries.start[k + 1], row + 1, (rim.rows[k + 1] ?? size) + 1));
  let row = size;
  for (const piece of fetched) {
    for (let i = 0; i < piece.rows; i++, row++) start[row + 1] = start[row] + piece.start[i + 1] - piece.start[i];
  }
  const index = concatenate(
    Int32Array,
    pieces.map((piece) => piece.index),
  );
  const values = concatenate(
    Float64Array,
    pieces.map((piece) => piece.values),
  );
  const ghosts = columns.ghostsOf(index);
  columns.localize(index, ghosts);
  const border = { rows, columns: columns.size + ghosts.length, start, index, values, complex: false };
  return { inner, border: lease.adoptMatrix(border), ghosts };
}
