// Rows of A B and of A B C with dense accumulators (Gustavson 1978). A row of A B is used up as soon as it is formed,
// so a triple product stores no intermediate matrix.
//
// A matrix is the address of three addresses: its row starts, columns and values. So is an accumulator, which holds
// one sparse row: the `list` of its columns, and by column a byte `seen` and the `sums`, both zero between rows.
import { indexAt } from './shared/lanes';

/** Adds to an empty accumulator the rows of a matrix that a list names, each times its factor. Returns its length. */
function combine(matrix: usize, names: usize, factors: usize, count: usize, row: usize): usize {
  const start = indexAt(matrix, 0);
  const index = indexAt(matrix, 1);
  const values = indexAt(matrix, 2);
  const list = indexAt(row, 0);
  const seen = indexAt(row, 1);
  const sums = indexAt(row, 2);
  let tail = list;
  for (let q: usize = 0; q < count; q++) {
    const k = indexAt(names, q);
    const factor = load<f64>(factors + (q << 3));
    for (let p = indexAt(start, k), end = indexAt(start, k + 1); p < end; p++) {
      const j = indexAt(index, p);
      // Whether a column is new cannot be predicted, so it is always written, and kept by arithmetic.
      store<u32>(tail, j);
      tail += 4 - <usize>load<u8>(seen + j);
      store<u8>(seen + j, 4);
      store<f64>(sums + (j << 3), load<f64>(sums + (j << 3)) + factor * load<f64>(values + (p << 3)));
    }
  }
  return (tail - list) >> 2;
}

/** Empties an accumulator into `values`, in the order of its list. */
function drain(row: usize, length: usize, values: usize): void {
  const list = indexAt(row, 0);
  const seen = indexAt(row, 1);
  const sums = indexAt(row, 2);
  for (let q: usize = 0; q < length; q++) {
    const j = indexAt(list, q);
    store<f64>(values + (q << 3), load<f64>(sums + (j << 3)));
    store<f64>(sums + (j << 3), 0);
    store<u8>(seen + j, 0);
  }
}

/** Leaves row i of the product in the accumulator, and returns its length. */
function formRow(A: usize, B: usize, C: usize, row: usize, spare: usize, i: usize): usize {
  const from = indexAt(indexAt(A, 0), i);
  const count = indexAt(indexAt(A, 0), i + 1) - from;
  const length = combine(B, indexAt(A, 1) + (from << 2), indexAt(A, 2) + (from << 3), count, row);
  if (!C) return length;
  drain(row, length, indexAt(spare, 1));
  // The list is read while the next one is written, so the two trade places.
  const names = indexAt(row, 0);
  store<u32>(row, indexAt(spare, 0));
  store<u32>(spare, names);
  return combine(C, names, indexAt(spare, 1), length, row);
}

/** Shell's sort, which for a short row is plain insertion. */
function sort(list: usize, length: usize): void {
  let gap: usize = 1;
  while (gap < length >> 4) gap = 4 * gap + 1;
  for (; gap > 0; gap >>= 2) {
    for (let p = gap; p < length; p++) {
      const item = indexAt(list, p);
      let q = p;
      for (; q >= gap && indexAt(list, q - gap) > item; q -= gap) store<u32>(list + (q << 2), indexAt(list, q - gap));
      store<u32>(list + (q << 2), item);
    }
  }
}

/** The number of entries in row i. C may be 0. `spare` holds the addresses of room for a row's columns and values. */
export function rowLength(A: usize, B: usize, C: usize, row: usize, spare: usize, i: usize): usize {
  const length = formRow(A, B, C, row, spare, i);
  drain(row, length, indexAt(spare, 1));
  return length;
}

/** Appends rows `from` up to `to` to a result with room for `capacity` entries. Returns the first that did not fit. */
export function appendRows(
  A: usize,
  B: usize,
  C: usize,
  row: usize,
  spare: usize,
  result: usize,
  capacity: usize,
  from: usize,
  to: usize,
): usize {
  const start = indexAt(result, 0);
  for (let i = from; i < to; i++) {
    const end = indexAt(start, i);
    const length = formRow(A, B, C, row, spare, i);
    if (end + length > capacity) {
      drain(row, length, indexAt(spare, 1));
      return i;
    }
    const list = indexAt(row, 0);
    sort(list, length);
    const index = indexAt(result, 1) + (end << 2);
    for (let q: usize = 0; q < length; q++) store<u32>(index + (q << 2), indexAt(list, q));
    drain(row, length, indexAt(result, 2) + (end << 3));
    store<u32>(start + ((i + 1) << 2), end + length);
  }
  return to;
}
