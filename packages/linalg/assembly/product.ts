// Rows of A B and of A B C with dense accumulators (Gustavson 1978). A row of A B is used up as soon as it is formed,
// so a triple product stores no intermediate matrix.
//
// An accumulator holds one sparse row. It is the address of three addresses: the `list` of its columns, and by column
// a byte `seen`, which is zero between rows, and the `sums`.
import { addValue, borderOf, columnsOf, indexAt, indexOf, roomOf, rowsOf } from '@schwarzkit/config/assembly/arrays';
import { setIndex, setValue, startOf, valueAt, valuesOf } from '@schwarzkit/config/assembly/arrays';

/** Adds to an accumulator the rows of a matrix that a list names, each times its factor. Returns its new length. */
function combine(
  matrix: usize,
  names: usize,
  factors: usize,
  count: usize,
  prune: bool,
  row: usize,
  length: usize,
): usize {
  const list = indexAt(row, 0);
  const seen = indexAt(row, 1);
  const sums = indexAt(row, 2);
  let tail = list + (length << 2);
  for (let part = matrix; part; part = borderOf(part)) {
    const start = startOf(part);
    const index = indexOf(part);
    const values = valuesOf(part);
    const rows = rowsOf(part);
    for (let q: usize = 0; q < count; q++) {
      const k = indexAt(names, q);
      if (k >= rows) continue;
      const factor = valueAt(factors, q);
      if (prune && factor == 0) continue;
      for (let p = indexAt(start, k), end = indexAt(start, k + 1); p < end; p++) {
        const j = indexAt(index, p);
        const term = factor * valueAt(values, p);
        if (load<u8>(seen + j)) addValue(sums, j, term);
        else {
          store<u8>(seen + j, 1);
          setValue(sums, j, term);
          store<u32>(tail, j);
          tail += 4;
        }
      }
    }
  }
  return (tail - list) >> 2;
}

/** Moves the sums of some columns out of an accumulator, and the columns too. */
function drain(row: usize, from: usize, to: usize, index: usize, values: usize): void {
  const list = indexAt(row, 0);
  const seen = indexAt(row, 1);
  const sums = indexAt(row, 2);
  for (let q = from; q < to; q++) {
    const j = indexAt(list, q);
    setIndex(index, q - from, j);
    setValue(values, q - from, valueAt(sums, j));
    store<u8>(seen + j, 0);
  }
}

/** Leaves row i of the product in the accumulator, and returns its length. */
function formRow(A: usize, B: usize, C: usize, row: usize, spare: usize, i: usize): usize {
  let length: usize = 0;
  for (let part = A; part; part = borderOf(part)) {
    const from = indexAt(startOf(part), i);
    const count = indexAt(startOf(part), i + 1) - from;
    // Pruning a triple product could leave a symmetric one with a pattern that is not.
    if (count) length = combine(B, indexOf(part) + (from << 2), valuesOf(part) + (from << 3), count, !C, row, length);
  }
  if (!C) return length;
  drain(row, 0, length, indexAt(spare, 0), indexAt(spare, 1));
  return combine(C, indexAt(spare, 0), indexAt(spare, 1), length, false, row, 0);
}

/** Shell's sort, which for a short row is plain insertion. */
function sort(list: usize, length: usize): void {
  let gap: usize = 1;
  while (gap < length >> 4) gap = 4 * gap + 1;
  for (; gap > 0; gap >>= 2) {
    for (let p = gap; p < length; p++) {
      const item = indexAt(list, p);
      let q = p;
      for (; q >= gap && indexAt(list, q - gap) > item; q -= gap) setIndex(list, q, indexAt(list, q - gap));
      setIndex(list, q, item);
    }
  }
}

function fits(result: usize, i: usize, length: usize): bool {
  return indexAt(startOf(result), i) + length <= roomOf(result);
}

function append(row: usize, from: usize, to: usize, result: usize, i: usize): void {
  const end = indexAt(startOf(result), i);
  if (to > from) drain(row, from, to, indexOf(result) + (end << 2), valuesOf(result) + (end << 3));
  setIndex(startOf(result), i + 1, end + to - from);
}

/** The number of entries in row i. C may be 0. `spare` holds the addresses of room for a row's columns and values. */
export function rowLength(A: usize, B: usize, C: usize, row: usize, spare: usize, i: usize): usize {
  const length = formRow(A, B, C, row, spare, i);
  drain(row, 0, length, indexAt(spare, 0), indexAt(spare, 1));
  return length;
}

/**
 * Appends rows `from` up to `to` to a result; columns beyond its own go to its border.
 * Returns 2 i for the row i at which it stopped, and one more if it was the border that had no room.
 */
export function appendRows(
  A: usize,
  B: usize,
  C: usize,
  row: usize,
  spare: usize,
  result: usize,
  from: usize,
  to: usize,
): f64 {
  const list = indexAt(row, 0);
  const border = borderOf(result);
  for (let i = from; i < to; i++) {
    const length = formRow(A, B, C, row, spare, i);
    sort(list, length);
    let own = length;
    while (own > 0 && indexAt(list, own - 1) >= columnsOf(result)) own--;
    const roomy = fits(result, i, own);
    if (!roomy || (border && !fits(border, i, length - own))) {
      drain(row, 0, length, indexAt(spare, 0), indexAt(spare, 1));
      return 2 * <f64>i + <f64>roomy;
    }
    inline.always(append(row, 0, own, result, i));
    if (border) inline.always(append(row, own, length, border, i));
  }
  return 2 * <f64>to;
}
