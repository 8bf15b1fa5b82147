// Interpolation across the gap between two interfaces: z = (1 − t) L + t R. The rows L and R carry the values of the
// left and right interface inwards, and t rises from 0 on the one to 1 on the other. For five-point differences L and R
// follow the grid lines and t is linear in ∫ dx / κ, which is the coarse-fine space of Axelsson and Gustafsson.
import type { SparseMatrix, Workspace } from '@schwarzkit/core';
import { add, diagonalMatrix, factorize, fromTriplets, product, submatrix } from '@schwarzkit/linalg';
import { positionsWhere } from '../distributed/indices.js';
import { layersFrom, type Layers, type Network } from './network.js';

/** Weights below this share of a row's largest are dropped. Keeping more fills the coarse matrix, and saves few steps. */
const SLIGHT = 0.6;

/** Each vertex takes the mean of its neighbours' rows in the layer before, weighted by the conductances. */
function carried({ links }: Network, { order, layerOf }: Layers): SparseMatrix {
  const { rows } = links;
  const [row, column, values]: number[][] = [[], [], []];
  const [first, last] = [new Int32Array(rows), new Int32Array(rows)];
  const weights = new Float64Array(rows);
  const touched = new Int32Array(rows);
  for (const i of order) {
    let count = 0;
    let largest = 0;
    if (layerOf[i] === 0) weights[(touched[count++] = i)] = 1;
    for (let k = links.start[i]; layerOf[i] > 0 && k < links.start[i + 1]; k++) {
      const j = links.index[k];
      for (let p = first[j]; layerOf[j] === layerOf[i] - 1 && p < last[j]; p++) {
        if (weights[column[p]] === 0) touched[count++] = column[p];
        weights[column[p]] += links.values[k] * values[p];
        largest = Math.max(largest, weights[column[p]]);
      }
    }
    let total = 0;
    first[i] = values.length;
    for (let k = 0; k < count; k++) {
      const weight = weights[touched[k]];
      weights[touched[k]] = 0;
      if (weight < SLIGHT * largest) continue;
      row.push(i);
      column.push(touched[k]);
      values.push(weight);
      total += weight;
    }
    last[i] = values.length;
    for (let p = first[i]; p < last[i]; p++) values[p] /= total;
  }
  return fromTriplets({ rows, columns: rows, row, column, values, complex: false });
}

/**
 * Where the gap ends at the boundary, the values held there stand in for the missing interface. This is a vertex's
 * conductance to them: zero unless it is at the far end, and no more than it has backwards, so that sides do not count.
 */
function toFarEnd({ links, ground }: Network, { layerOf }: Layers, i: number): number {
  let backwards = 0;
  for (let k = links.start[i]; k < links.start[i + 1]; k++) {
    const step = layerOf[links.index[k]] - layerOf[i];
    if (step > 0) return 0;
    if (step < 0) backwards += links.values[k];
  }
  return Math.max(0, Math.min(ground[i], backwards));
}

/** The network's potential t between the two interfaces. It follows any jumps inside the gap. */
function potential(network: Network, left: Layers, right: Layers, workspace: Workspace): Float64Array {
  const { links } = network;
  const inside = positionsWhere(links.rows, (i) => left.layerOf[i] > 0 || right.layerOf[i] > 0);
  const t = Float64Array.from(right.layerOf, (layer) => Number(layer === 0));
  if (inside.length === 0) return t;
  const degrees = new Float64Array(inside.length);
  const load = new Float64Array(inside.length);
  inside.forEach((i, at) => {
    if (right.layerOf[i] < 0) degrees[at] = load[at] = toFarEnd(network, left, i);
    if (left.layerOf[i] < 0) degrees[at] = toFarEnd(network, right, i);
    for (let k = links.start[i]; k < links.start[i + 1]; k++) {
      degrees[at] += links.values[k];
      load[at] += links.values[k] * t[links.index[k]];
    }
  });
  const factors = factorize(add(diagonalMatrix(degrees), submatrix(links, inside), 1, -1), { workspace });
  factors.apply(load, degrees);
  factors.dispose();
  inside.forEach((i, at) => (t[i] = degrees[at]));
  return t;
}

/**
 * The square matrix that extends values on the interfaces to all vertices of a gap. `sideOf` is −1 on the left
 * interface, 1 on the right one and 0 between them.
 */
export function interpolationAcross(network: Network, sideOf: Int32Array, workspace: Workspace): SparseMatrix {
  const [left, right] = [-1, 1].map((side) =>
    layersFrom(
      network,
      positionsWhere(sideOf.length, (i) => sideOf[i] === side),
      (i) => sideOf[i] === 0,
    ),
  );
  const t = potential(network, left, right, workspace);
  return add(
    product(diagonalMatrix(t.map((share) => 1 - share)), carried(network, left)),
    product(diagonalMatrix(t), carried(network, right)),
  );
}
