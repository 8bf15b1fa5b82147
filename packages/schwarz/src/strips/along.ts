import type { SparseMatrix } from '@schwarzkit/core';
import { overlapGrower } from '@schwarzkit/graph';
import { fromTriplets } from '@schwarzkit/linalg';
import type { Network } from './network.js';

/**
 * Interpolation along an interface from every `spacing`-th of its vertices: hat functions in the number of links,
 * scaled to sum to one. A vertex that is `beside` a held value has a hat for that zero, one link away.
 */
export function interpolationAlong(
  { links }: Network,
  beside: Int32Array,
  spacing: number,
): { rows: SparseMatrix; centres: Int32Array } {
  const { rows } = links;
  const grow = overlapGrower(links);
  const totals = new Float64Array(rows);
  if (spacing > 1) {
    const { vertices, layerOf } = grow(beside, spacing - 2);
    vertices.forEach((vertex, k) => (totals[vertex] = spacing - 1 - layerOf[k]));
  }
  const [row, column, values]: number[][] = [[], [], []];
  const centres: number[] = [];
  for (let centre = 0; centre < rows; centre++) {
    if (totals[centre] > 0) continue;
    const { vertices, layerOf } = grow(Int32Array.of(centre), spacing - 1);
    vertices.forEach((vertex, k) => {
      row.push(vertex);
      column.push(centres.length);
      values.push(spacing - layerOf[k]);
      totals[vertex] += spacing - layerOf[k];
    });
    centres.push(centre);
  }
  const weights = values.map((value, k) => value / totals[row[k]]);
  const hats = { rows, columns: centres.length, row, column, values: weights, complex: false };
  return { rows: fromTriplets(hats), centres: Int32Array.from(centres) };
}
