/** A dense matrix, by rows. */
export interface Factor {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float64Array;
}

/** Sums the slowest axis of a tensor against the rows of a factor. The factor's columns become the fastest axis. */
export function contract(from: Float64Array, { rows, columns, values }: Factor, to: Float64Array): void {
  const rest = from.length / rows;
  to.fill(0);
  for (let r = 0, first = 0; r < rest; r++, first += columns) {
    for (let k = 0; k < rows; k++) {
      const x = from[k * rest + r];
      if (x !== 0) for (let j = 0, at = k * columns; j < columns; j++) to[first + j] += x * values[at++];
    }
  }
}

/** Multiplies x by the transposed Kronecker product of square factors, an axis at a time. `spare` is overwritten. */
export function applyKronecker(factors: readonly Factor[], x: Float64Array, spare: Float64Array): void {
  for (let axis = 0; axis < factors.length; axis++) {
    contract(x, factors[axis], spare);
    x.set(spare);
  }
}
