// Arrays by their addresses, for every package's kernels.

/** Entry i of an array of indices. */
export function indexAt(array: usize, i: usize): usize {
  return load<u32>(array + (i << 2));
}

/** Entry i of an array of integers that may be negative. */
export function integerAt(array: usize, i: usize): i32 {
  return load<i32>(array + (i << 2));
}

export function setIndex(array: usize, i: usize, index: usize): void {
  store<u32>(array + (i << 2), index);
}

export function valueAt(array: usize, i: usize): f64 {
  return load<f64>(array + (i << 3));
}

export function setValue(array: usize, i: usize, value: f64): void {
  store<f64>(array + (i << 3), value);
}

export function addValue(array: usize, i: usize, value: f64): void {
  store<f64>(array + (i << 3), load<f64>(array + (i << 3)) + value);
}

// A sparse matrix is the address of a record, which `Lease.describe` writes.

export function startOf(matrix: usize): usize {
  return load<u32>(matrix);
}

export function indexOf(matrix: usize): usize {
  return load<u32>(matrix, 4);
}

export function valuesOf(matrix: usize): usize {
  return load<u32>(matrix, 8);
}

export function rowsOf(matrix: usize): usize {
  return load<u32>(matrix, 12);
}

export function columnsOf(matrix: usize): usize {
  return load<u32>(matrix, 16);
}

/** The entries that there is room for. */
export function roomOf(matrix: usize): usize {
  return load<u32>(matrix, 20);
}

/** The record of a second matrix, to be added to this one; or 0. */
export function borderOf(matrix: usize): usize {
  return load<u32>(matrix, 24);
}
