import { InputError, type Adjacency, type SparseMatrix } from '@schwarzkit/core';

/** Turns counts, stored one place late, into the starts of lists. Returns the total. */
function accumulate(start: Int32Array): number {
  let total = 0;
  for (let i = 1; i < start.length; i++) start[i] = total += start[i];
  if (total < 2 ** 31) return total;
  throw new InputError('too-large', {
    message: `The matrix would take ${total} entries to assemble; the most is ${2 ** 31 - 1}.`,
    hint: 'Use a coarser mesh or a lower degree, or assemble it by subdomains.',
  });
}

/** For each unknown, the blocks that it is in, and where its column of each lies among the entries of all blocks. */
interface Incidence extends Adjacency {
  readonly entry: Int32Array;
}

function incidence(size: number, { start: blockStart, index: members }: Adjacency, firstEntry: Int32Array): Incidence {
  const start = new Int32Array(size + 1);
  for (let k = 0; k < members.length; k++) if (members[k] >= 0) start[members[k] + 1]++;
  const index = new Int32Array(accumulate(start));
  const entry = new Int32Array(index.length);
  const next = start.slice();
  for (let block = 0; block + 1 < blockStart.length; block++) {
    const end = blockStart[block + 1];
    const n = end - blockStart[block];
    for (let k = end - n, at = firstEntry[block]; k < end; k++, at += n) {
      if (members[k] < 0) continue;
      const to = next[members[k]]++;
      index[to] = block;
      entry[to] = at;
    }
  }
  return { start, index, entry };
}

// Whether a row is new to a column cannot be predicted, so the two sweeps take it from a sign bit and do not branch.

/** Stores the length of each row one place late, and returns the greatest. The pattern is symmetric. */
function countRows(around: Incidence, { start, index: members }: Adjacency, lengths: Int32Array): number {
  const { start: aroundStart, index: blocks } = around;
  const lastColumn = new Int32Array(lengths.length).fill(-1);
  let longest = 0;
  for (let column = 0; column + 1 < lengths.length; column++) {
    let length = 0;
    for (let a = aroundStart[column], last = aroundStart[column + 1]; a < last; a++) {
      for (let k = start[blocks[a]], end = start[blocks[a] + 1]; k < end; k++) {
        const row = members[k];
        if (row < 0) continue;
        length += (lastColumn[row] - column) >>> 31;
        lastColumn[row] = column;
      }
    }
    lengths[column + 1] = length;
    if (length > longest) longest = length;
  }
  return longest;
}

type Places = Uint8Array | Uint16Array | Int32Array;

/** Appends each column to the rows that it meets, which leaves every row sorted, and notes where it went. */
function fillRows(around: Incidence, { start, index: members }: Adjacency, rows: Adjacency, places: Places): void {
  const { start: aroundStart, index: blocks, entry } = around;
  const { start: rowStart, index } = rows;
  const lastColumn = new Int32Array(rowStart.length).fill(-1);
  const lastPlace = lastColumn.slice();
  for (let column = 0; column + 1 < rowStart.length; column++) {
    for (let a = aroundStart[column], last = aroundStart[column + 1]; a < last; a++) {
      for (let k = start[blocks[a]], end = start[blocks[a] + 1], to = entry[a]; k < end; k++, to++) {
        const row = members[k];
        if (row < 0) continue;
        const place = lastPlace[row] + ((lastColumn[row] - column) >>> 31);
        lastColumn[row] = column;
        lastPlace[row] = place;
        places[to] = place;
        index[rowStart[row] + place] = column;
      }
    }
  }
}

/**
 * The pattern with an entry for every two unknowns that share a block; negative members of a block are skipped.
 * It remembers where each entry of each block lies in its row, mostly in one byte, so adding a block searches nothing.
 */
export class BlockPattern {
  private readonly blocks: Adjacency;
  private readonly rows: Adjacency;
  /** Block by block, and in each by columns. */
  private readonly places: Places;
  private readonly firstEntry: Int32Array;

  constructor(size: number, blocks: Adjacency) {
    const firstEntry = new Int32Array(blocks.start.length);
    for (let b = 1; b < firstEntry.length; b++) {
      const n = blocks.start[b] - blocks.start[b - 1];
      firstEntry[b] = n * n;
    }
    const entries = accumulate(firstEntry);
    const around = incidence(size, blocks, firstEntry);
    const start = new Int32Array(size + 1);
    const longest = countRows(around, blocks, start);
    this.blocks = blocks;
    this.firstEntry = firstEntry;
    this.rows = { start, index: new Int32Array(accumulate(start)) };
    this.places = new (longest <= 2 ** 8 ? Uint8Array : longest <= 2 ** 16 ? Uint16Array : Int32Array)(entries);
    fillRows(around, blocks, this.rows, this.places);
  }

  /** A zero matrix with this pattern. */
  zero(complex: boolean): SparseMatrix {
    const { start, index } = this.rows;
    const values = new Float64Array((complex ? 2 : 1) * index.length);
    return { rows: start.length - 1, columns: start.length - 1, start, index, values, complex };
  }

  /** Adds a block's dense matrix, which is stored by rows, with an imaginary part after the real one. */
  add({ start, values, complex }: SparseMatrix, block: number, dense: Float64Array): void {
    const { places } = this;
    const members = this.blocks.index;
    const first = this.blocks.start[block];
    const n = this.blocks.start[block + 1] - first;
    const firstEntry = this.firstEntry[block];
    let plain = !complex;
    for (let i = 0; i < n; i++) if (members[first + i] < 0) plain = false;
    for (let i = 0; i < n; i++) {
      if (members[first + i] < 0) continue;
      const low = start[members[first + i]];
      if (plain) {
        for (let k = i * n, end = k + n, at = firstEntry + i; k < end; k++, at += n)
          values[low + places[at]] += dense[k];
        continue;
      }
      for (let j = 0; j < n; j++) {
        if (members[first + j] < 0) continue;
        const at = low + places[firstEntry + j * n + i];
        if (complex) {
          values[2 * at] += dense[i * n + j];
          values[2 * at + 1] += dense[(n + i) * n + j];
        } else values[at] += dense[i * n + j];
      }
    }
  }
}

/** The first place from `low` to `high` where an ascending list reaches `value`. */
export function lowerBound(list: Int32Array, value: number, low: number, high: number): number {
  while (high - low > 8) {
    const middle = (low + high) >>> 1;
    if (list[middle] < value) low = middle + 1;
    else high = middle;
  }
  while (low < high && list[low] < value) low++;
  return low;
}
