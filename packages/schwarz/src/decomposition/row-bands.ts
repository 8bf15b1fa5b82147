// How the rows of a bare matrix go to the ranks, when no subdomains are needed.
import type { Communicator, SparseMatrix } from '@schwarzkit/core';
import type { Parts } from './partitions.js';

const SAMPLED_ROWS = 2000;
const GOLDEN_RATIO = 0.6180339887498949;
/** Bands that couple through more than this share of the entries show a numbering without locality. */
const LOOSE_CUT = 0.05;
/** Vectors of up to this many entries stay in the cache, whatever their order. */
const CACHED = 50_000;

export function bands(rows: number, count: number): Int32Array {
  const partOf = new Int32Array(rows);
  for (let band = 1; band < count; band++) {
    partOf.fill(band, Math.ceil((band * rows) / count), Math.ceil(((band + 1) * rows) / count));
  }
  return partOf;
}

/** The share of the entries that join different bands, from a sample of the rows. */
export function cutShare({ rows, start, index }: SparseMatrix, count: number): number {
  const band = (i: number): number => Math.floor((i * count) / rows);
  const samples = Math.min(rows, SAMPLED_ROWS);
  let cut = 0;
  let seen = 0;
  for (let sample = 0; sample < samples; sample++) {
    const i = samples === rows ? sample : Math.floor(((sample * GOLDEN_RATIO) % 1) * rows);
    for (let k = start[i]; k < start[i + 1]; k++, seen++) if (band(index[k]) !== band(i)) cut++;
  }
  return seen && cut / seen;
}

/** Appends to `order`, from `begin` on, what is reached from `root` and not yet `seen`. Returns the new length. */
function search(
  { start, index }: SparseMatrix,
  root: number,
  seen: Uint8Array,
  order: Int32Array,
  begin: number,
): number {
  let end = begin;
  order[end++] = root;
  seen[root] = 1;
  for (let next = begin; next < end; next++) {
    for (let k = start[order[next]], to = start[order[next] + 1]; k < to; k++) {
      const j = index[k];
      if (seen[j]) continue;
      seen[j] = 1;
      order[end++] = j;
    }
  }
  return end;
}

/**
 * Breadth first, from the far end of a first search. It reads the rows as they are, where Cuthill and McKee's order
 * would first symmetrize and sort them, at several times the cost.
 */
export function breadthFirst(matrix: SparseMatrix): Int32Array {
  const order = new Int32Array(matrix.rows);
  const seen = new Uint8Array(matrix.rows);
  let length = 0;
  for (let seed = 0; seed < matrix.rows; seed++) {
    if (seen[seed]) continue;
    const end = search(matrix, seed, seen, order, length);
    for (let k = length; k < end; k++) seen[order[k]] = 0;
    const far = order[end - 1];
    const reached = search(matrix, far, seen, order, length);
    // Where couplings go one way, the far end may not lead back.
    length = seen[seed] ? reached : search(matrix, seed, seen, order, reached);
  }
  return order;
}

function bandsAlong(order: Int32Array, count: number): Int32Array {
  const inOrder = bands(order.length, count);
  const partOf = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) partOf[order[k]] = inOrder[k];
  return partOf;
}

/**
 * One part for each rank. The cut only sets the traffic, so bands do, in a breadth-first order if need be.
 * A large matrix then keeps that order within each rank too, for the cache and for compact aggregates.
 */
export function splitRowsAmongRanks(matrix: SparseMatrix, communicator: Pick<Communicator, 'size'>): Parts {
  const { rows } = matrix;
  const count = Math.max(1, Math.min(rows, communicator.size));
  const large = rows > CACHED;
  if (cutShare(matrix, large ? Math.max(2, count) : count) <= LOOSE_CUT) {
    return { count, partOf: bands(rows, count), choices: [] };
  }
  const order = breadthFirst(matrix);
  const partOf = bandsAlong(order, count);
  if (!large) return { count, partOf, choices: [] };
  const choice = { what: 'ordering', value: 'breadth-first', why: 'the given numbering keeps neighbours far apart' };
  return { count, partOf, order, choices: [choice] };
}
