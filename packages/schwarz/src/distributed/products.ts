// Products of distributed matrices. Nearly all rows need only a rank's own blocks, which a kernel multiplies where
// they lie. For the few others, the rows that they reach are fetched first.
import type { SparseMatrix } from '@schwarzkit/core';
import { residentProduct, type SomeRows } from '@schwarzkit/linalg';
import type { Distribution } from './distribution.js';
import { Halo } from './halo.js';
import { concatenate, distinct, lowerBound, pick } from './indices.js';
import type { DistributedMatrix } from './matrix.js';
import { releaseMatrix, stackRows } from './rows.js';
import { joinRows, type SplitRows } from './split.js';

/** The columns in which some rows have entries and any `others`, ascending; and those rows numbered by them. */
export function compacted(few: SparseMatrix, others?: Int32Array): { used: Int32Array; compact: SparseMatrix } {
  // Pages of it that are never written cost nothing.
  const placeOf = new Int32Array(few.rows && few.columns);
  const used = distinct([few.index, others ?? new Int32Array(0)].map((list) => firstSightings(list, placeOf)));
  for (let k = 0; k < used.length; k++) placeOf[used[k]] = k;
  return { used, compact: { ...few, columns: used.length, index: pick(placeOf, few.index) } };
}

function firstSightings(list: Int32Array, seen: Int32Array): Int32Array {
  const found = new Int32Array(list.length);
  let length = 0;
  for (let k = 0; k < list.length; k++) if (seen[list[k]]++ === 0) found[length++] = list[k];
  return found.subarray(0, length);
}

/** Collective. What each owner of some ascending entries makes of their positions, in the order of the ranks. */
export function fetchFromOwners<T>(owners: Distribution, entries: Int32Array, at: (positions: Int32Array) => T): T[] {
  const { first, size } = owners;
  const [from, to] = [lowerBound(entries, first), lowerBound(entries, first + size)];
  const ghosts = concatenate(Int32Array, [entries.subarray(0, from), entries.subarray(to)]);
  const below = owners.runsOf(entries.subarray(0, from)).length;
  const pieces = new Halo(owners, ghosts).collect(at);
  pieces.splice(below, 0, at(entries.subarray(from, to).map((entry) => entry - first)));
  return pieces;
}

/** Collective. Any rows of a matrix, ascending, whoever owns them. Rows and columns have global numbers. */
export function fetchRows(matrix: DistributedMatrix, rows: Int32Array): SparseMatrix {
  const pieces = fetchFromOwners(matrix.rowDistribution, rows, (positions) => matrix.rowsAt(positions));
  return stackRows(pieces, pieces[0]);
}

function markReaching({ rows, start, index }: SparseMatrix, columns: Uint8Array, marked: Uint8Array): void {
  for (let i = 0, k = 0; i < rows; i++) {
    let reaches = 0;
    for (const end = start[i + 1]; k < end; k++) reaches |= columns[index[k]];
    marked[i] = reaches;
  }
}

/** The rows of a matrix that reach another rank, or one of these columns of its own. */
export function rowsReaching({ inner, rimRows }: DistributedMatrix, columns: Int32Array): Int32Array {
  if (columns.length === 0) return rimRows;
  const [wanted, marked] = [new Uint8Array(inner.columns), new Uint8Array(inner.rows)];
  for (const column of columns) wanted[column] = 1;
  markReaching(inner, wanted, marked);
  for (const row of rimRows) marked[row] = 1;
  const rows: number[] = [];
  for (let row = marked.indexOf(1); row >= 0; row = marked.indexOf(1, row + 1)) rows.push(row);
  return Int32Array.from(rows);
}

/**
 * Collective. This rank's rows of L B, or of L B C, for real matrices. L is its `inner` block, except in the `few`
 * rows, which come whole with global columns, and must include all whose products involve another rank.
 */
export function splitProduct(
  inner: SparseMatrix,
  few: SomeRows,
  B: DistributedMatrix,
  C?: DistributedMatrix,
): SplitRows {
  const { heap } = B.context;
  const left = compacted(few.entries);
  const reached = fetchRows(B, left.used);
  const middle = C && compacted(reached);
  const entries = residentProduct(
    C && middle ? [left.compact, middle.compact, fetchRows(C, middle.used)] : [left.compact, reached],
    heap,
  );
  const product = joinRows({ rows: few.rows, entries }, (C ?? B).columnDistribution, (given) =>
    residentProduct(C ? [inner, B.residentInner(), C.residentInner()] : [inner, B.inner], heap, given),
  );
  releaseMatrix(heap, entries);
  return product;
}

/** Collective. This rank's rows of R A P. */
export function tripleProduct(
  R: DistributedMatrix,
  A: DistributedMatrix,
  P: DistributedMatrix,
): SplitRows | SparseMatrix {
  if (A.complex) return R.times(A.times(P.rows()));
  const rows = rowsReaching(R, rowsReaching(A, P.rimRows));
  return splitProduct(R.residentInner(), { rows, entries: R.rowsAt(rows) }, A, P);
}
