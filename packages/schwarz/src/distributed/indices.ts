/** 0, 1, …, shifted by `first`. */
export function range(count: number, first = 0): Int32Array {
  const indices = new Int32Array(count);
  for (let i = 0; i < count; i++) indices[i] = first + i;
  return indices;
}

/** The first position in an ascending list whose entry is at least `value`. */
export function lowerBound(ascending: Int32Array, value: number): number {
  let low = 0;
  for (let high = ascending.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The positions below `count` that pass a test. */
export function positionsWhere(count: number, test: (position: number) => boolean): Int32Array {
  const found = new Int32Array(count);
  let length = 0;
  for (let i = 0; i < count; i++) if (test(i)) found[length++] = i;
  return length === count ? found : found.slice(0, length);
}

/** The entries at `positions`, each `width` numbers long. */
export function pick<T extends Int32Array | Float64Array | Uint8Array>(values: T, positions: Int32Array, width = 1): T {
  const picked = new (values.constructor as new (length: number) => T)(width * positions.length);
  for (let k = 0; k < positions.length; k++) {
    for (let c = 0; c < width; c++) picked[width * k + c] = values[width * positions[k] + c];
  }
  return picked;
}

/** Where each of several lengths starts when they are laid end to end, and then their total. */
export function offsetsOf(lengths: readonly number[]): Int32Array {
  const offsets = new Int32Array(lengths.length + 1);
  lengths.forEach((length, i) => (offsets[i + 1] = offsets[i] + length));
  return offsets;
}

export function concatenate<T extends Int32Array | Float64Array>(
  type: new (length: number) => T,
  pieces: readonly ArrayLike<number>[],
): T {
  const offsets = offsetsOf(pieces.map((piece) => piece.length));
  const whole = new type(offsets[pieces.length]);
  pieces.forEach((piece, i) => whole.set(piece, offsets[i]));
  return whole;
}

/** A value made on first use. */
export function lazy<T>(make: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= make());
}

/** The entries of these lists, ascending and without repeats. */
export function distinct(lists: readonly Int32Array[]): Int32Array {
  const sorted = concatenate(Int32Array, lists).sort();
  let length = 0;
  for (let k = 0; k < sorted.length; k++) if (k === 0 || sorted[k] !== sorted[k - 1]) sorted[length++] = sorted[k];
  return sorted.subarray(0, length);
}
