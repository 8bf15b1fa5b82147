// Products of distributed matrices. A rank's own blocks are multiplied where they lie; the few entries that involve
// other ranks, and the rows fetched from them, form a border around each.
import type { SparseMatrix } from '@schwarzkit/core';
import { Lease, residentProduct } from '@schwarzkit/linalg';
import { bordered, type Bordered } from './border.js';
import type { Distribution } from './distribution.js';
import { Halo } from './halo.js';
import { lowerBound, pick } from './indices.js';
import type { DistributedMatrix } from './matrix.js';
import { releaseMatrix } from './rows.js';
import { withoutRim, type SomeRows, type SplitRows } from './split.js';

/** Collective. The factor that follows `left` in a product: this rank's rows, and those that `left` reaches. */
function following(left: Bordered, matrix: DistributedMatrix, lease: Lease): Bordered {
  const fetched = new Halo(matrix.rowDistribution, left.ghosts).collect((positions) => matrix.rowsAt(positions));
  return bordered(matrix, lease, fetched);
}

/** The rows of a border that have entries, with global column numbers. */
function rimOf(border: SparseMatrix, ghosts: Int32Array, { size, total }: Distribution): SomeRows {
  const found: number[] = [];
  for (let k = 0; k < border.index.length; k = border.start[found[found.length - 1] + 1]) {
    found.push(lowerBound(border.start, k + 1) - 1);
  }
  const start = pick(border.start, Int32Array.from([...found, border.rows]));
  const index = border.index.map((column) => ghosts[column - size]);
  const entries = { rows: found.length, columns: total, start, index, values: border.values.slice(), complex: false };
  return { rows: Int32Array.from(found), entries };
}

/** Collective. This rank's rows of L B, or of L B C, for real matrices. */
export function splitProduct(lease: Lease, L: Bordered, B: DistributedMatrix, C?: DistributedMatrix): SplitRows {
  const second = following(L, B, lease);
  const third = C && following(second, C, lease);
  const { columnDistribution } = C ?? B;
  const { inner, border } = residentProduct(third ? [L, second, third] : [L, second], lease.heap);
  if (!border) return withoutRim(inner, columnDistribution);
  const rim = rimOf(border, (third ?? second).ghosts, columnDistribution);
  releaseMatrix(lease.heap, border);
  return { inner, rim };
}

/** Collective. This rank's rows of R A P. */
export function tripleProduct(
  R: DistributedMatrix,
  A: DistributedMatrix,
  P: DistributedMatrix,
): SplitRows | SparseMatrix {
  if (A.complex) return R.times(A.times(P.rows()));
  for (const factor of [R, A, P]) factor.residentInner();
  return Lease.during(A.workspace, (lease) => splitProduct(lease, bordered(R, lease), A, P));
}
