// A matrix as a file that Node and NumPy both read at once: the number of rows, the row starts and the columns as
// 32-bit integers, then the values as doubles.
import type { SparseMatrix } from '@schwarzkit/core';
import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';

export function storeMatrix(file: string, { rows, start, index, values }: SparseMatrix): void {
  writeFileSync(file, Int32Array.of(rows));
  for (const array of [start, index, values]) writeFileSync(file, array, { flag: 'a' });
}

interface ArrayType<T> {
  new (buffer: ArrayBufferLike): T;
  readonly BYTES_PER_ELEMENT: number;
}

/** Into shared memory, where every worker reads the one copy. */
export function loadMatrix(file: string): SparseMatrix {
  const handle = openSync(file, 'r');
  function next<T extends Int32Array | Float64Array>(type: ArrayType<T>, length: number): T {
    const array = new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT));
    if (readSync(handle, array) < array.byteLength) throw new Error(`${file} ends too early.`);
    return array;
  }
  try {
    const [rows] = next(Int32Array, 1);
    const start = next(Int32Array, rows + 1);
    const index = next(Int32Array, start[rows]);
    return { rows, columns: rows, start, index, values: next(Float64Array, index.length), complex: false };
  } finally {
    closeSync(handle);
  }
}
