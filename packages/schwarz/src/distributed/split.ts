import type { SparseMatrix } from '@schwarzkit/core';
import { PIECE, type Heap } from '@schwarzkit/linalg';
import type { Distribution } from './distribution.js';
import { pick, range } from './indices.js';
import { blank, entriesIn, pickRows, relabelColumns, trimmed, widthOf } from './rows.js';

/** Some rows of a larger matrix: their ascending numbers, and a matrix of those alone. */
export interface SomeRows {
  readonly rows: Int32Array;
  readonly entries: SparseMatrix;
}

/** A rank's rows, with the columns that it owns apart from the few others. */
export interface SplitRows {
  /** In its own columns, numbered from zero. */
  readonly inner: SparseMatrix;
  /** The rows that reach other ranks' columns, in those alone, with global numbers. */
  readonly rim: SomeRows;
}

/** Rows that reach no other rank. */
export function withoutRim(inner: SparseMatrix, { total }: Distribution): SplitRows {
  const entries = blank(0, 0, { columns: total, complex: inner.complex });
  return { inner, rim: { rows: new Int32Array(0), entries } };
}

interface Selection {
  /** Default: all. */
  readonly rows?: Int32Array;
  /** The global number of each column. Default: its own. */
  readonly renumber?: Int32Array;
  /** Where to put the inner block. */
  readonly heap?: Heap;
}

/** Fills `inner`, whose columns start at `first`, and returns the rows that have others too. */
function fillInner(
  inner: SparseMatrix,
  first: number,
  matrix: SparseMatrix,
  rows: Int32Array,
  renumber: Int32Array | undefined,
): number[] {
  const { start, index, values, columns, complex } = inner;
  const { start: oldStart, index: oldIndex, values: oldValues } = matrix;
  const rimRows: number[] = [];
  for (let i = 0, end = 0; i < rows.length; i++) {
    const begin = end;
    const from = oldStart[rows[i]];
    const to = oldStart[rows[i] + 1];
    for (let k = from; k < to; k++) {
      const column = (renumber ? renumber[oldIndex[k]] : oldIndex[k]) - first;
      if (column < 0 || column >= columns) continue;
      let at = end++;
      for (; at > begin && index[at - 1] > column; at--) {
        index[at] = index[at - 1];
        if (complex) values.copyWithin(2 * at, 2 * at - 2, 2 * at);
        else values[at] = values[at - 1];
      }
      index[at] = column;
      if (complex) {
        values[2 * at] = oldValues[2 * k];
        values[2 * at + 1] = oldValues[2 * k + 1];
      } else values[at] = oldValues[k];
    }
    start[i + 1] = end;
    if (end - begin < to - from) rimRows.push(i);
  }
  return rimRows;
}

function shift(source: Int32Array, from: number, to: number, by: number, target: Int32Array, at: number): void {
  for (let k = from; k < to; k++) target[at + k - from] = source[k] + by;
}

/** The first row from `from` on with a column outside `first` up to `last`, or `to`. */
function nextRimRow({ start, index }: SparseMatrix, from: number, to: number, first: number, last: number): number {
  let i = from;
  while (i < to && (start[i] === start[i + 1] || (index[start[i]] >= first && index[start[i + 1] - 1] < last))) i++;
  return i;
}

/** The same as `fillInner` for consecutive rows that keep their numbers. Those between rim rows are copied as a block. */
function fillBand(inner: SparseMatrix, first: number, matrix: SparseMatrix, offset: number): number[] {
  const { start, index, values } = matrix;
  const width = widthOf(matrix);
  const last = first + inner.columns;
  const rimRows: number[] = [];
  function copy(from: number, to: number, at: number): void {
    shift(index, from, to, -first, inner.index, at);
    inner.values.set(values.subarray(width * from, width * to), width * at);
  }
  for (let i = offset; i < offset + inner.rows;) {
    const at = inner.start[i - offset];
    const next = nextRimRow(matrix, i, Math.min(offset + inner.rows, i + PIECE), first, last);
    let [from, to] = [start[i], start[Math.max(next, i + 1)]];
    if (next > i) shift(start, i + 1, next + 1, at - from, inner.start, i - offset + 1);
    else {
      while (from < to && index[from] < first) from++;
      while (to > from && index[to - 1] >= last) to--;
      inner.start[i - offset + 1] = at + to - from;
      rimRows.push(i - offset);
    }
    copy(from, to, at);
    i = Math.max(next, i + 1);
  }
  return rimRows;
}

/** Splits the rows `from` up to `to` by who owns their columns. The inner block goes to the heap, if one is given. */
export function splitBand(
  matrix: SparseMatrix,
  from: number,
  to: number,
  columns: Distribution,
  heap?: Heap,
): SplitRows {
  const { first, size, total } = columns;
  const inner = blank(
    to - from,
    matrix.start[to] - matrix.start[from],
    { columns: size, complex: matrix.complex },
    heap,
  );
  const rows = Int32Array.from(fillBand(inner, first, matrix, from));
  const reaching = pickRows(
    matrix,
    rows.map((row) => from + row),
  );
  const entries = relabelColumns(reaching, total, (column) => (columns.owns(column) ? -1 : column));
  return { inner: trimmed(inner), rim: { rows, entries } };
}

/** Splits rows by who owns their columns. They are selected, renumbered and moved in the same one pass. */
export function splitColumns(matrix: SparseMatrix, columns: Distribution, selection: Selection = {}): SplitRows {
  const { first, size, total } = columns;
  if (!selection.rows && !selection.renumber) {
    return size === total ? withoutRim(matrix, columns) : splitBand(matrix, 0, matrix.rows, columns, selection.heap);
  }
  const { rows = range(matrix.rows), renumber, heap } = selection;
  const inner = blank(rows.length, entriesIn(matrix, rows), { columns: size, complex: matrix.complex }, heap);
  const rimRows = Int32Array.from(fillInner(inner, first, matrix, rows, renumber));
  const entries = relabelColumns(pickRows(matrix, pick(rows, rimRows)), total, (own) => {
    const column = renumber ? renumber[own] : own;
    return columns.owns(column) ? -1 : column;
  });
  return { inner: trimmed(inner), rim: { rows: rimRows, entries } };
}

/** Copies entries `from` up to `to` to position `at`, with their columns shifted. Returns the position after them. */
function append(
  source: SparseMatrix,
  from: number,
  to: number,
  shift: number,
  target: SparseMatrix,
  at: number,
): number {
  const width = widthOf(source);
  for (let k = from; k < to; k++) target.index[at + k - from] = source.index[k] + shift;
  for (let k = width * from; k < width * to; k++) target.values[k + width * (at - from)] = source.values[k];
  return at + to - from;
}

/** Undoes the split for some ascending rows. */
export function wholeRows({ inner, rim }: SplitRows, { first, total }: Distribution, rows: Int32Array): SparseMatrix {
  const outer = rim.entries;
  const room = entriesIn(inner, rows) + outer.index.length;
  const whole = blank(rows.length, room, { columns: total, complex: inner.complex });
  for (let k = 0, r = 0, end = 0; k < rows.length; k++) {
    const i = rows[k];
    while (r < rim.rows.length && rim.rows[r] < i) r++;
    const from = outer.start[r];
    const to = r < rim.rows.length && rim.rows[r] === i ? outer.start[r + 1] : from;
    let above = from;
    while (above < to && outer.index[above] < first) above++;
    end = append(outer, from, above, 0, whole, end);
    end = append(inner, inner.start[i], inner.start[i + 1], first, whole, end);
    whole.start[k + 1] = end = append(outer, above, to, 0, whole, end);
  }
  return trimmed(whole);
}
