// A matrix as a file that Node and NumPy both read at once: the number of rows, the row starts and the columns as
// 32-bit integers, then the values as doubles.
import type { SparseMatrix } from '@schwarzkit/core';
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';

export function storeMatrix(file: string, { rows, start, index, values }: SparseMatrix): void {
  writeFileSync(file, Int32Array.of(rows));
  for (const array of [start, index, values]) writeFileSync(file, array, { flag: 'a' });
}

export function loadMatrix(file: string): SparseMatrix {
  const handle = openSync(file, 'r');
  function next<T extends Int32Array | Float64Array>(array: T): T {
    if (readSync(handle, array) < array.byteLength) throw new Error(`${file} ends too early.`);
    return array;
  }
  try {
    const [rows] = next(new Int32Array(1));
    const start = next(new Int32Array(rows + 1));
    const index = next(new Int32Array(start[rows]));
    return { rows, columns: rows, start, index, values: next(new Float64Array(index.length)), complex: false };
  } finally {
    closeSync(handle);
  }
}
