import { InputError, type Adjacency, type SparseMatrix } from '@schwarzkit/core';

/** Turns counts, stored one place late, into the starts of lists. Returns the total. */
function accumulate(start: Int32Array): number {
  let total = 0;
  for (let i = 1; i < start.length; i++) start[i] = total += start[i];
  if (total < 2 ** 31) return total;
  throw new InputError('too-large', {
    message: `The matrix would have ${total} entries; the most is ${2 ** 31 - 1}.`,
    hint: 'Use a coarser mesh or a lower degree, or assemble it by subdomains.',
  });
}

/** The zero matrix with an entry for every two unknowns that share a block. Negative members of a block are skipped. */
export function couplingMatrix(size: number, blocks: Adjacency, complex: boolean): SparseMatrix {
  const { start: blockStart, index: members } = blocks;
  const aroundStart = new Int32Array(size + 1);
  for (let k = 0; k < members.length; k++) if (members[k] >= 0) aroundStart[members[k] + 1]++;
  const around = new Int32Array(accumulate(aroundStart));
  const next = aroundStart.slice();
  for (let block = 0; block + 1 < blockStart.length; block++) {
    for (let k = blockStart[block]; k < blockStart[block + 1]; k++)
      if (members[k] >= 0) around[next[members[k]]++] = block;
  }

  const lastColumn = new Int32Array(size);
  /** Appends each column to the rows that it meets, which leaves every row sorted. Without `index` it only counts. */
  function sweep(ends: Int32Array, index?: Int32Array): void {
    lastColumn.fill(-1);
    for (let column = 0; column < size; column++) {
      for (let a = aroundStart[column]; a < aroundStart[column + 1]; a++) {
        for (let k = blockStart[around[a]], end = blockStart[around[a] + 1]; k < end; k++) {
          const row = members[k];
          if (row < 0 || lastColumn[row] === column) continue;
          lastColumn[row] = column;
          if (index) index[ends[row]] = column;
          ends[row]++;
        }
      }
    }
  }
  const start = new Int32Array(size + 1);
  sweep(start.subarray(1));
  const index = new Int32Array(accumulate(start));
  next.set(start);
  sweep(next, index);
  return {
    rows: size,
    columns: size,
    start,
    index,
    values: new Float64Array((complex ? 2 : 1) * index.length),
    complex,
  };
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

/** Adds a cell's dense matrix at the rows and columns `members[first]` onward. Negative ones are skipped. */
export function addBlock(
  { start, index, values, complex }: SparseMatrix,
  members: Int32Array,
  first: number,
  { matrix, size }: { readonly matrix: Float64Array; readonly size: number },
): void {
  for (let i = 0; i < size; i++) {
    const row = members[first + i];
    if (row < 0) continue;
    const low = start[row];
    const high = start[row + 1];
    for (let j = 0; j < size; j++) {
      const column = members[first + j];
      if (column < 0) continue;
      const at = lowerBound(index, column, low, high);
      if (complex) {
        values[2 * at] += matrix[i * size + j];
        values[2 * at + 1] += matrix[(size + i) * size + j];
      } else values[at] += matrix[i * size + j];
    }
  }
}
