// Passes over the pattern of compressed rows, each for the rows `from` up to `to`.
import { columnsOf, indexAt, indexOf, roomOf, setIndex, setValue } from '@schwarzkit/config/assembly/arrays';
import { startOf, valueAt, valuesOf } from '@schwarzkit/config/assembly/arrays';

/** Whether columns ascend and lie in range, and values, `width` to an entry, are finite. No branch follows a row's length. */
export function isSound(matrix: usize, width: usize, from: usize, to: usize): bool {
  const start = startOf(matrix);
  const index = indexOf(matrix);
  const values = valuesOf(matrix);
  const columns = columnsOf(matrix);
  const first = indexAt(start, from);
  // Columns may fall only where a row opens.
  let falls = 0;
  for (let i = from; i < to; i++) {
    const p = indexAt(start, i);
    const end = indexAt(start, i + 1);
    if (end < p || end > roomOf(matrix)) return false;
    if (end > p && p > first) falls -= <i32>(indexAt(index, p) <= indexAt(index, p - 1));
  }
  const last = indexAt(start, to);
  let outside = 0;
  for (let p = first, previous = -1; p < last; p++) {
    const j = indexAt(index, p);
    falls += <i32>(<i32>j <= previous);
    outside |= <i32>(j >= columns);
    previous = <i32>j;
  }
  for (let k = width * first; k < width * last; k++)
    outside |= <i32>((load<u16>(values + (k << 3), 6) & 0x7ff0) == 0x7ff0);
  return !(falls | outside);
}

/** Counts each column two places up, so that advancing a row's cursor leaves the next row's start behind. */
export function countColumns(matrix: usize, cursor: usize, from: usize, to: usize): void {
  const index = indexOf(matrix);
  for (let p = indexAt(startOf(matrix), from), end = indexAt(startOf(matrix), to); p < end; p++) {
    const j = indexAt(index, p) + 2;
    setIndex(cursor, j, indexAt(cursor, j) + 1);
  }
}

export function accumulate(cursor: usize, from: usize, to: usize): void {
  for (let j = from, sum = indexAt(cursor, from); j < to; j++) setIndex(cursor, j + 1, (sum += indexAt(cursor, j + 1)));
}

/** Appends each entry of a real matrix to its row of the transpose, whose starts are the cursors. */
export function scatterRows(matrix: usize, transpose: usize, from: usize, to: usize): void {
  const start = startOf(matrix);
  const index = indexOf(matrix);
  const values = valuesOf(matrix);
  const cursor = startOf(transpose) + 4;
  const newIndex = indexOf(transpose);
  const newValues = valuesOf(transpose);
  for (let i = from, p = indexAt(start, from); i < to; i++) {
    for (const end = indexAt(start, i + 1); p < end; p++) {
      const j = indexAt(index, p);
      const q = indexAt(cursor, j);
      setIndex(cursor, j, q + 1);
      setIndex(newIndex, q, i);
      setValue(newValues, q, valueAt(values, p));
    }
  }
}
