// A triangle is cut into strips of four columns, and each strip into 4 × 4 blocks that are stored by columns. Strip k
// has the blocks from `first[k]` up to `first[k + 1]`: the one on the diagonal, then all below it down to the last
// entry. No strip ends above the one before, so fill stays inside, and no entry needs an index.
import { indexAt } from '../shared/lanes';

/** The bytes of a block in double precision. */
export const BLOCK: usize = 128;

/** Appends to `order`, from `end` on, what `root` reaches and has no position yet. Returns the new length. */
function search(start: usize, index: usize, root: usize, order: usize, position: usize, end: usize): usize {
  store<u32>(order + (end << 2), root);
  store<u32>(position + (root << 2), end);
  for (let next = end++; next < end; next++) {
    const i = indexAt(order, next);
    for (let p = indexAt(start, i), last = indexAt(start, i + 1); p < last; p++) {
      const j = indexAt(index, p);
      if (load<i32>(position + (j << 2)) >= 0) continue;
      store<u32>(position + (j << 2), end);
      store<u32>(order + (end++ << 2), j);
    }
  }
  return end;
}

/** Numbers the rows breadth first, from the far end of a first search, so that the levels are many and narrow. */
export function orderByLevels(n: usize, start: usize, index: usize, order: usize, position: usize): void {
  for (let i: usize = 0; i < n; i++) store<i32>(position + (i << 2), -1);
  for (let seed: usize = 0, length: usize = 0; seed < n; seed++) {
    if (load<i32>(position + (seed << 2)) >= 0) continue;
    const end = search(start, index, seed, order, position, length);
    for (let k = length; k < end; k++) store<i32>(position + (indexAt(order, k) << 2), -1);
    length = search(start, index, indexAt(order, end - 1), order, position, length);
    // Where couplings go one way, the far end may not lead back.
    if (load<i32>(position + (seed << 2)) < 0) length = search(start, index, seed, order, position, length);
  }
}

/** Fills `first`, which comes zeroed, for the pattern of A + Aᵀ. Returns the number of blocks. */
export function measureEnvelope(n: usize, start: usize, index: usize, position: usize, first: usize): usize {
  for (let row: usize = 0; row < n; row++) {
    const i = indexAt(position, row) >> 2;
    for (let p = indexAt(start, row), last = indexAt(start, row + 1); p < last; p++) {
      const j = indexAt(position, indexAt(index, p)) >> 2;
      const reach = first + (min(i, j) << 2);
      store<u32>(reach, max<usize>(load<u32>(reach), max(i, j)));
    }
  }
  const strips = (n + 3) >> 2;
  let blocks: usize = 0;
  for (let k: usize = 0, reach: usize = 0; k < strips; k++) {
    reach = max(reach, max(k, indexAt(first, k)));
    store<u32>(first + (k << 2), blocks);
    blocks += reach - k + 1;
  }
  store<u32>(first + (strips << 2), blocks);
  return blocks;
}

function offsetOf(first: usize, i: usize, j: usize): usize {
  return (indexAt(first, j >> 2) + (i >> 2) - (j >> 2)) * BLOCK + ((j & 3) << 5) + ((i & 3) << 3);
}

/** Writes A to zeroed triangles, the upper one transposed; if they are the same, only A's lower triangle is read. */
export function placeInEnvelope(
  n: usize,
  start: usize,
  index: usize,
  values: usize,
  position: usize,
  first: usize,
  lower: usize,
  upper: usize,
): void {
  for (let row: usize = 0; row < n; row++) {
    const i = indexAt(position, row);
    for (let p = indexAt(start, row), last = indexAt(start, row + 1); p < last; p++) {
      const j = indexAt(position, indexAt(index, p));
      if (i >= j) store<f64>(lower + offsetOf(first, i, j), load<f64>(values + (p << 3)));
      else if (upper != lower) store<f64>(upper + offsetOf(first, j, i), load<f64>(values + (p << 3)));
    }
  }
  // The last strip is completed by the identity.
  for (let i = n; i & 3; i++) store<f64>(lower + offsetOf(first, i, i), 1);
}

/** Rounds `count` numbers, a multiple of four, to single precision. */
export function narrow(count: usize, from: usize, to: usize): void {
  for (const end = from + (count << 3); from < end; from += 32, to += 16) {
    const low = f32x4.demote_f64x2_zero(v128.load(from)),
      high = f32x4.demote_f64x2_zero(v128.load(from, 16));
    v128.store(to, v128.shuffle<f64>(low, high, 0, 2));
  }
}
