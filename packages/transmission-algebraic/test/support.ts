import type { MatrixCondition, SparseMatrix, SubdomainBlocks } from '@schwarzkit/core';
import { fromTriplets, Heap, toDense } from '@schwarzkit/linalg';
import { Matrix } from 'ml-matrix';
import { algebraic, type AlgebraicOptions } from '../src/index.js';
import { noise } from '../src/noise.js';

export const run = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, k) => from + k);

/** Five-point rows on `lines` lines of `height` unknowns. `entry` gives the real and imaginary part of each. */
export function grid(lines: number, height: number, entry: (centre: boolean) => [number, number?]): SparseMatrix {
  const size = lines * height;
  const triplets = run(0, size).flatMap((i) =>
    [i - height, i % height > 0 ? i - 1 : -1, i, (i + 1) % height > 0 ? i + 1 : -1, i + height]
      .filter((j) => j >= 0 && j < size)
      .map((j) => [i, j, ...entry(i === j)] as const),
  );
  return fromTriplets(triplets, { rows: size, columns: size });
}

export const laplacian = (lines: number, height: number): SparseMatrix =>
  grid(lines, height, (centre) => [centre ? 4 : -1]);

/** Unsymmetric, with no two entries alike. */
export function irregular(lines: number, height: number, complex = false): SparseMatrix {
  const random = noise();
  return grid(lines, height, (centre) => {
    const re = (centre ? 4.5 : -1) + 0.4 * random();
    return complex ? [re, 0.5 * random()] : [re];
  });
}

/** The condition of the subdomain whose inner, lent and borrowed unknowns end at these three rows. */
export function conditionOf(matrix: SparseMatrix, ends: readonly number[], options: AlgebraicOptions): MatrixCondition {
  const bounds = [0, ...ends, matrix.rows];
  const [inner, lent, borrowed, exterior] = run(0, 4).map((k) => Int32Array.from(run(bounds[k], bounds[k + 1])));
  const workspace = new Heap();
  const blocks: SubdomainBlocks = { matrix, size: ends[2], inner, lent, borrowed, exterior, layers: 1, workspace };
  try {
    return algebraic(options).blockRule!.condition(blocks);
  } finally {
    workspace.dispose();
  }
}

/** A block in dense form. A complex entry becomes the real 2 × 2 matrix that multiplies as it does. */
export function dense(matrix: SparseMatrix, rows: readonly number[], columns = rows): Matrix {
  if (!matrix.complex) return new Matrix(toDense(matrix)).selection(rows, columns);
  const [re, im] = [0, 1].map((part) =>
    dense({ ...matrix, complex: false, values: matrix.values.filter((_, k) => k % 2 === part) }, rows, columns),
  );
  return re.kroneckerProduct(Matrix.eye(2)).add(im.kroneckerProduct(Matrix.from1DArray(2, 2, [0, -1, 1, 0])));
}
