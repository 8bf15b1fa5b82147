// Moves numbers into and out of a front of order m, stored by columns. With `lower`, only that triangle has meaning.
import { indexAt, Scalar } from './scalar';

export function clearFront(complex: bool, front: usize, m: usize, lower: bool): void {
  const size: usize = complex ? 16 : 8,
    stride = m * size;
  for (let j: usize = 0; j < m; j++, front += stride) {
    for (let i = lower ? j * size : 0; i < stride; i += 32) {
      v128.store(front + i, f64x2.splat(0));
      v128.store(front + i, f64x2.splat(0), 16);
    }
  }
}

/** Writes entries `first` to `end` of the matrix, whose `places` are (row, column) pairs, to a cleared front. */
export function placeEntries(
  complex: bool,
  front: usize,
  m: usize,
  places: usize,
  values: usize,
  first: usize,
  end: usize,
  rowSlot: usize,
  columnSlot: usize,
): void {
  for (let e = first; e < end; e++) {
    const at = indexAt(rowSlot, indexAt(places, 2 * e)) + m * indexAt(columnSlot, indexAt(places, 2 * e + 1));
    if (complex) v128.store(front + (at << 4), v128.load(values + (e << 4)));
    else store<f64>(front + (at << 3), load<f64>(values + (e << 3)));
  }
}

function addBlock<T>(
  front: usize,
  m: usize,
  block: usize,
  q: usize,
  offsets: usize,
  columns: usize,
  columnSlot: usize,
  lower: bool,
): void {
  const end = offsets + (q << 2);
  for (let j: usize = 0; j < q; j++) {
    const column = front + Scalar.bytes<T>(m * indexAt(columnSlot, indexAt(columns, j)));
    for (let row = lower ? offsets + (j << 2) : offsets; row < end; row += 4, block += sizeof<T>()) {
      const at = column + load<u32>(row);
      if (sizeof<T>() == 16) v128.store(at, f64x2.add(v128.load(at), v128.load(block)));
      else store<f64>(at, load<f64>(at) + load<f64>(block));
    }
  }
}

/** Adds a child's contribution block of order q. With `lower`, its indices must keep their order in the front. */
export function extendAdd(
  complex: bool,
  front: usize,
  m: usize,
  block: usize,
  q: usize,
  rows: usize,
  columns: usize,
  rowSlot: usize,
  columnSlot: usize,
  lower: bool,
  work: usize,
): void {
  for (let i: usize = 0; i < q; i++)
    store<u32>(work + (i << 2), indexAt(rowSlot, indexAt(rows, i)) << (complex ? 4 : 3));
  if (complex) addBlock<v128>(front, m, block, q, work, columns, columnSlot, lower);
  else addBlock<f64>(front, m, block, q, work, columns, columnSlot, lower);
}

/** Packs what is left after k pivots, the contribution block. May write one entry past its end. */
export function saveBlock(complex: bool, front: usize, m: usize, k: usize, block: usize, lower: bool): void {
  const size: usize = complex ? 16 : 8;
  for (let j = k; j < m; j++) {
    const top = lower ? j : k,
      from = front + (j * m + top) * size,
      length = (m - top) * size;
    for (let i: usize = 0; i < length; i += 16) v128.store(block + i, v128.load(from + i));
    block += length;
  }
}

function writeStrips<T>(front: usize, m: usize, k: usize, down: usize, across: usize, to: usize): void {
  for (let first: usize = 0; first < k; first += 4) {
    const end = min(first + 4, k),
      left = front + first * across,
      right = front + end * across;
    for (let i = first + 1; i < end; i++) {
      for (let j = first; j < i; j++, to += sizeof<T>()) store<T>(to, load<T>(front + i * down + j * across));
    }
    for (let i = end; i < m; i += 16 / sizeof<T>()) {
      for (let at = left + i * down; at < right + i * down; at += across, to += 16) {
        store<T>(to, load<T>(at));
        if (sizeof<T>() == 8) store<f64>(to, i + 1 < m ? load<f64>(at + down) : 0, 8);
      }
    }
  }
}

/** Writes the k columns of L, or of Uᵀ if `transposed`, in the layout that strips.ts describes. */
export function saveStrips(complex: bool, front: usize, m: usize, k: usize, transposed: bool, to: usize): void {
  const size: usize = complex ? 16 : 8;
  const down = transposed ? m * size : size,
    across = transposed ? size : m * size;
  if (complex) writeStrips<v128>(front, m, k, down, across, to);
  else writeStrips<f64>(front, m, k, down, across, to);
}
