import type { SparseMatrix } from '@schwarzkit/core';
import { factorize, fromTriplets, multiply, toComplex, type Factorization, type Heap } from '@schwarzkit/linalg';

/** A linear map on coefficients. */
export type LinearMap = (x: Float64Array) => Float64Array;

/** Applies a map on scalar coefficients to each of the `count` interleaved columns of a vector. */
export function byColumn(map: LinearMap, count: number): LinearMap {
  if (count === 1) return map;
  return (x) => {
    const column = new Float64Array(x.length / count);
    let y: Float64Array | undefined;
    for (let c = 0; c < count; c++) {
      for (let i = 0; i < column.length; i++) column[i] = x[count * i + c];
      const image = map(column);
      y ??= new Float64Array(count * image.length);
      for (let i = 0; i < image.length; i++) y[count * i + c] = image[i];
    }
    return y ?? x;
  };
}

/** The sum of each of the `count` interleaved columns of a vector. */
export function columnSums(x: Float64Array, count: number): number[] {
  const sums = new Array<number>(count).fill(0);
  x.forEach((value, k) => (sums[k % count] += value));
  return sums;
}

/** The matrix that picks some of `size` entries. Nodes keep all their `components`, with zeros for those not picked. */
export function selection(picked: ArrayLike<number>, size: number, components = 1): SparseMatrix {
  const places = new Map<number, number>();
  const entries = Array.from(picked, (k) => {
    const node = Math.floor(k / components);
    const place = places.get(node) ?? places.size;
    places.set(node, place);
    return [components * place + (k % components), k, 1] as const;
  });
  return fromTriplets(entries, { rows: components * places.size, columns: size });
}

export const times =
  (matrix: SparseMatrix): LinearMap =>
  (x) =>
    multiply(matrix, x);

/** A⁻¹, with its factors on the heap given. */
export function inverseOf(matrix: SparseMatrix, workspace: Heap): LinearMap {
  let factors: Factorization | undefined;
  return (x) => {
    const y = new Float64Array(x.length);
    (factors ??= factorize(matrix, { workspace })).apply(x, y);
    return y;
  };
}

/** The matrix that acts as `matrix` does on each of `components` interleaved components. */
export function forComponents(matrix: SparseMatrix, components: number, complex: boolean): SparseMatrix {
  const scalar = complex ? toComplex(matrix) : matrix;
  if (components === 1) return scalar;
  const width = complex ? 2 : 1;
  const start = new Int32Array(components * scalar.rows + 1);
  const index = new Int32Array(components * scalar.index.length);
  const values = new Float64Array(width * index.length);
  for (let row = 0, to = 0; row < components * scalar.rows; start[++row] = to) {
    const i = Math.floor(row / components);
    for (let k = scalar.start[i]; k < scalar.start[i + 1]; k++, to++) {
      index[to] = components * scalar.index[k] + (row % components);
      values.set(scalar.values.subarray(width * k, width * (k + 1)), width * to);
    }
  }
  return { rows: components * scalar.rows, columns: components * scalar.columns, start, index, values, complex };
}
