// Source: De Sterck, Falgout, Nolting and Yang, "Distance-two interpolation for parallel algebraic multigrid", 2008.
import type { SparseMatrix } from '@schwarzkit/core';
import { fromTriplets, inPieces, kernelLoader, PIECE, type Lease } from '@schwarzkit/linalg';
import { bordered, type Bordered } from '../../distributed/border.js';
import type { Distribution } from '../../distributed/distribution.js';
import { Halo } from '../../distributed/halo.js';
import { concatenate, distinct, lowerBound, pick } from '../../distributed/indices.js';
import type { DistributedMatrix } from '../../distributed/matrix.js';
import { blank, stackRows, trimmed } from '../../distributed/rows.js';
import type { SomeRows, SplitRows } from '../../distributed/split.js';
import { binary, type Kernels } from '../../kernels/interpolation.generated.js';
import type { Strength } from '../strength.js';
import type { Splitting } from './splitting.js';

const kernelsOn = /* @__PURE__ */ kernelLoader<Kernels>(binary);

/** An unknown is interpolated from no more coarse ones than this, which keeps the coarse matrices sparse. */
const MOST_WEIGHTS = 4;

/** Collective. A rank's rows in a square border that holds the unknowns within two steps of them. */
function withinTwoSteps(matrix: DistributedMatrix, lease: Lease): Bordered {
  const owners = matrix.rowDistribution;
  const { entries } = matrix.rim();
  const near = owners.ghostsOf(entries.index);
  const fetched = stackRows(
    new Halo(owners, near).collect((positions) => matrix.rowsAt(positions)),
    entries,
  );
  const ghosts = owners.ghostsOf(near, fetched.index);
  // The outermost unknowns are only interpolated from, so their rows stay empty.
  const start = new Int32Array(ghosts.length + 1);
  for (let g = 0, k = 0; g < ghosts.length; g++) start[g + 1] = fetched.start[near[k] === ghosts[g] ? ++k : k];
  return bordered(matrix, lease, [{ ...fetched, rows: ghosts.length, start }]);
}

/** The rows of P in other ranks' columns, from triples of row, unknown and weight. */
function rimOf(triples: Float64Array, coarseOf: Int32Array, columns: number): SomeRows {
  const every = (offset: number): Float64Array => triples.filter((_, k) => k % 3 === offset);
  const rowOf = Int32Array.from(every(0));
  const rows = distinct([rowOf]);
  const [row, column] = [rowOf.map((i) => lowerBound(rows, i)), pick(coarseOf, Int32Array.from(every(1)))];
  return { rows, entries: fromTriplets({ rows: rows.length, columns, row, column, values: every(2), complex: false }) };
}

/**
 * Collective. The extended+i interpolation. A fine unknown i takes its value from Ĉ: the coarse unknowns on which it
 * depends strongly, and those of the fine ones k on which it does. Each such k is eliminated from row i by
 *
 *     eₖ ≈ Σ āₖⱼ eⱼ / Σ āₖⱼ   over j in Ĉ ∪ {i},
 *
 * where ā keeps the entries against the sign of the diagonal. Other entries outside Ĉ go to the diagonal.
 */
export function interpolation(
  matrix: DistributedMatrix,
  { lease, scale, rows }: Strength,
  { count, coarseOf }: Splitting,
  coarse: Distribution,
): SplitRows {
  const { inner, border, ghosts } = withinTwoSteps(matrix, lease);
  const theirs = new Halo(matrix.rowDistribution, ghosts).collect((positions) => ({
    scale: pick(scale, positions),
    coarseOf: pick(coarseOf, positions).map((own) => (own < 0 ? own : coarse.first + own)),
  }));
  const width = rows + ghosts.length;
  const [scales, numbers] = [lease.vector(width), lease.integers(width)];
  scales.set(scale);
  numbers.set(coarseOf);
  for (let k = 0, at = rows; k < theirs.length; at += theirs[k++].scale.length) {
    scales.set(theirs[k].scale, at);
    numbers.set(theirs[k].coarseOf, at);
  }

  // Only coarse unknowns are listed, after two reserved places; the kernel writes one place ahead.
  const listed = count + ghosts.length + 3;
  const work = lease.record(
    lease.integers(width),
    lease.integers(listed),
    lease.vector(listed),
    lease.vector(2 * listed),
  );
  const format = { columns: count, complex: false };
  const result: SparseMatrix = blank(rows, count + MOST_WEIGHTS * (rows - count), format, lease.heap);
  const outer = lease.vector(3 * MOST_WEIGHTS * PIECE);
  const [source, target] = [lease.describe(inner, border), lease.describe(result)];
  const [a, b, c] = [scales, numbers, outer].map((array) => array.byteOffset);
  const { appendRows } = kernelsOn(lease.heap);
  const triples: Float64Array[] = [];
  inPieces(rows, (from, to) => {
    const found = appendRows(source, a, b, work, MOST_WEIGHTS, target, c, from, to);
    if (found > 0) triples.push(outer.slice(0, 3 * found));
  });
  return { inner: trimmed(result), rim: rimOf(concatenate(Float64Array, triples), numbers, coarse.total) };
}
