import {
  frozenModel,
  type Condition,
  type InterfaceSide,
  type Point,
  type ScalarArgument,
  type SparseMatrix,
} from '@schwarzkit/core';
import { submatrix } from '@schwarzkit/linalg';
import { range } from '../distributed/indices.js';
import { widthOf } from '../distributed/rows.js';
import type { LocalOperator } from './decomposition.js';

const zero = new Float64Array(3);
const one: ScalarArgument = { value: 1, grad: zero, tangentialGrad: zero };
const nowhere: Point = { x: zero, t: 0, cell: -1, reference: zero, h: 1, normal: zero, state: zero };

/** Where the real part of entry (i, j) lies among the values; −1 if it is not stored. */
function placeOf(matrix: SparseMatrix, i: number, j: number): number {
  const { start, index } = matrix;
  let low = start[i];
  for (let high = start[i + 1]; low < high;) {
    const middle = (low + high) >>> 1;
    if (index[middle] < j) low = middle + 1;
    else high = middle;
  }
  return low < start[i + 1] && index[low] === j ? widthOf(matrix) * low : -1;
}

function realEntry(matrix: SparseMatrix, i: number, j: number): number {
  const place = placeOf(matrix, i, j);
  return place < 0 ? 0 : matrix.values[place];
}

/**
 * The conductance of the edges that leave `vertices` from one row. Only what aᵢⱼ and aⱼᵢ have in common counts:
 * the rest is transport, whose inflow must keep its Dirichlet condition.
 */
function cutConductance(block: SparseMatrix, vertices: Int32Array, local: SparseMatrix, row: number): number {
  const i = vertices[row];
  let sum = 0;
  for (let k = block.start[i], inside = local.start[row]; k < block.start[i + 1]; k++) {
    const j = block.index[k];
    if (inside < local.start[row + 1] && vertices[local.index[inside]] === j) {
      inside++;
      continue;
    }
    const there = block.values[widthOf(block) * k];
    const back = realEntry(block, j, i);
    if (there * back > 0) sum -= Math.abs(there) < Math.abs(back) ? there : back;
  }
  return sum * realEntry(block, i, i) > 0 ? sum : 0;
}

/** Adds (re + i im) times each row's cut conductance to the diagonal of `local`. */
function addToRim(block: SparseMatrix, vertices: Int32Array, local: SparseMatrix, re: number, im: number): void {
  for (let row = 0; row < vertices.length; row++) {
    const i = vertices[row];
    if (block.start[i + 1] - block.start[i] === local.start[row + 1] - local.start[row]) continue;
    const conductance = cutConductance(block, vertices, local, row);
    if (conductance === 0) continue;
    const place = placeOf(local, row, row);
    local.values[place] += re * conductance;
    if (local.complex) local.values[place + 1] += im * conductance;
  }
}

/** Fills `distance` breadth first from one vertex, and returns the lowest of the farthest. */
function farthest({ start, index }: SparseMatrix, from: number, distance: Int32Array, queue: Int32Array): number {
  distance.fill(-1);
  distance[(queue[0] = from)] = 0;
  let end = 1;
  for (let next = 0; next < end; next++) {
    const v = queue[next];
    for (let k = start[v], last = start[v + 1]; k < last; k++) {
      if (distance[index[k]] < 0) distance[(queue[end++] = index[k])] = distance[v] + 1;
    }
  }
  return distance.indexOf(distance[queue[end - 1]]);
}

/** The longest path that two breadth-first sweeps find. */
function diameter(local: SparseMatrix): number {
  const [distance, queue] = [new Int32Array(local.rows), new Int32Array(local.rows)];
  return distance[farthest(local, farthest(local, 0, distance, queue), distance, queue)];
}

/**
 * A transmission condition from the matrix alone. Read as a network, a row loses c u through its cut edges when the
 * outside is held at zero, and nothing when it is insulated. The condition replaces that loss by Λ c u, with Λ taken
 * for unit diffusion on unit edges, and at most the 1 of the Dirichlet condition.
 */
export function graphRim(
  block: SparseMatrix,
  vertices: Int32Array,
  overlap: number,
  conditionOn: (side: InterfaceSide) => Condition,
): LocalOperator {
  const local = submatrix(block, vertices);
  const kept = range(vertices.length);
  if (vertices.length === 0) return { kept, matrix: local };
  const subdomainSize = diameter(local) + 1;
  const model = frozenModel({});
  const condition = conditionOn({
    index: 0,
    complex: block.complex,
    meshSize: 1,
    overlap: 2 * overlap,
    subdomainSize,
    wavenumbers: { min: Math.PI / subdomainSize, max: Math.PI },
    own: model,
    other: model,
  });
  if (!('form' in condition)) return { kept, matrix: local };

  const { form } = condition;
  const re = Math.min(1, (typeof form === 'function' ? form : form.re)(one, one, nowhere));
  const im = typeof form === 'function' ? 0 : form.im(one, one, nowhere);
  addToRim(block, vertices, local, re - 1, im);
  return { kept, matrix: local };
}
