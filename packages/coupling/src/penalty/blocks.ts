import type { SparseMatrix } from '@schwarzkit/core';

/** A 2 × 2 matrix, by rows. */
export type Block = readonly [number, number, number, number];

export const ZERO: Block = [0, 0, 0, 0];

export const plus = (a: Block, b: Block): Block => [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]];

export const scaled = (s: number, [a, b, c, d]: Block): Block => [s * a, s * b, s * c, s * d];

export const composed = ([a, b, c, d]: Block, [e, f, g, h]: Block): Block => [
  a * e + b * g,
  a * f + b * h,
  c * e + d * g,
  c * f + d * h,
];

export function inverted(block: Block): Block {
  // Scaled first, so that the determinant neither overflows nor underflows.
  const size = Math.max(...block.map(Math.abs));
  const [a, b, c, d] = scaled(1 / size, block);
  return scaled(1 / (size * (a * d - b * c)), [d, -b, -c, a]);
}

export function blockDiagonal(blocks: readonly Block[]): SparseMatrix {
  const rows = 2 * blocks.length;
  return {
    rows,
    columns: rows,
    start: new Int32Array(rows + 1).map((_, row) => 2 * row),
    index: new Int32Array(2 * rows).map((_, k) => 2 * (k >> 2) + (k & 1)),
    values: Float64Array.from(blocks.flat()),
    complex: false,
  };
}
