// Five-point differences with zero Dirichlet data, on any set of grid points in any order, and their cuts into bands.
import type { SparseMatrix } from '@schwarzkit/core';
import { fromTriplets } from '@schwarzkit/linalg';
import type { DecomposeOptions } from '@schwarzkit/schwarz';

/** Stands for (i h, j h). */
export type GridPoint = readonly [i: number, j: number];

/** η u − div(a grad u) + b · grad u. */
export interface Coefficients {
  readonly a: (x: number, y: number) => number;
  readonly b: (x: number, y: number) => readonly [number, number];
  readonly eta: (x: number, y: number) => number;
}

const STEPS = [-1, 1].flatMap((sign): GridPoint[] => [
  [sign, 0],
  [0, sign],
]);

/** The points from (1, 1) to (columns, rows), line by line in x. */
export function gridLines(columns: number, rows: number): GridPoint[] {
  return Array.from({ length: columns * rows }, (_, k) => [1 + Math.floor(k / rows), 1 + (k % rows)]);
}

/** h² times the operator, with a at the midpoints of edges and centred advection. */
export function fivePoint(points: readonly GridPoint[], h: number, { a, b, eta }: Coefficients): SparseMatrix {
  const numberOf = new Map(points.map((point, k) => [point.join(), k]));
  const entries: [number, number, number][] = [];
  points.forEach(([i, j], row) => {
    const [x, y] = [i * h, j * h];
    const [bx, by] = b(x, y);
    entries.push([row, row, h * h * eta(x, y)]);
    for (const [di, dj] of STEPS) {
      const conductance = a(x + (di * h) / 2, y + (dj * h) / 2);
      const column = numberOf.get([i + di, j + dj].join());
      entries.push([row, row, conductance]);
      if (column !== undefined) entries.push([row, column, (h * (bx * di + by * dj)) / 2 - conductance]);
    }
  });
  return fromTriplets(entries, { rows: points.length, columns: points.length });
}

/** Equal runs of rows, each widened by `width` at both ends, with the odd ones merged and the even ones merged. */
export function oddEvenBands(rows: number, bands: number, width: number): DecomposeOptions {
  const all = Array.from({ length: rows }, (_, row) => row);
  const partition = all.map((row) => Math.floor((row * bands) / rows) % 2);
  if (width === 0) return { partition, overlap: 0 };
  const near = (row: number): number[] => partition.slice(Math.max(row - width, 0), row + width + 1);
  return { partition, extents: [0, 1].map((part) => all.filter((row) => near(row).includes(part))) };
}
