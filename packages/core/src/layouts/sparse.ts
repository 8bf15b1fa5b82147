/** Lists of integers, packed: list i is `index[start[i]]` up to, not including, `index[start[i + 1]]`. */
export interface Adjacency {
  readonly start: Int32Array;
  readonly index: Int32Array;
}

/**
 * Compressed sparse rows. `index` holds the columns of each row, ascending and without repeats.
 * Complex matrices and vectors interleave real and imaginary parts, so they take two numbers an entry.
 */
export interface SparseMatrix extends Adjacency {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
  readonly complex: boolean;
}

/** Entries in any order, counted from zero. Repeated positions are summed. */
export interface Triplets {
  readonly rows: number;
  readonly columns: number;
  readonly row: ArrayLike<number>;
  readonly column: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  readonly complex?: boolean;
}

export interface Complex {
  readonly re: number;
  readonly im: number;
}
