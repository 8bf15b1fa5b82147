import {
  frozenModel,
  type Condition,
  type InterfaceSide,
  type Point,
  type ScalarArgument,
  type SparseMatrix,
} from '@schwarzkit/core';
import { overlapGrower } from '@schwarzkit/graph';
import { add, diagonalMatrix, submatrix } from '@schwarzkit/linalg';
import { lowerBound, range } from '../distributed/indices.js';
import { widthOf } from '../distributed/rows.js';
import type { LocalOperator } from './decomposition.js';

const zero = new Float64Array(3);
const one: ScalarArgument = { value: 1, grad: zero, tangentialGrad: zero };
const nowhere: Point = { x: zero, t: 0, cell: -1, reference: zero, h: 1, normal: zero, state: zero };

function realEntry(matrix: SparseMatrix, i: number, j: number): number {
  const k = matrix.start[i] + lowerBound(matrix.index.subarray(matrix.start[i], matrix.start[i + 1]), j);
  return k < matrix.start[i + 1] && matrix.index[k] === j ? matrix.values[widthOf(matrix) * k] : 0;
}

/**
 * For each row, the conductance of the edges that leave `vertices`. Only what aᵢⱼ and aⱼᵢ have in common counts:
 * the rest is transport, whose inflow must keep its Dirichlet condition.
 */
function cutConductance(block: SparseMatrix, vertices: Int32Array, local: SparseMatrix): Float64Array {
  return Float64Array.from(vertices, (i, row) => {
    if (block.start[i + 1] - block.start[i] === local.start[row + 1] - local.start[row]) return 0;
    let sum = 0;
    for (let k = block.start[i]; k < block.start[i + 1]; k++) {
      const j = block.index[k];
      if (vertices[lowerBound(vertices, j)] === j) continue;
      const there = block.values[widthOf(block) * k];
      const back = realEntry(block, j, i);
      if (there * back > 0) sum -= Math.abs(there) < Math.abs(back) ? there : back;
    }
    return sum * realEntry(block, i, i) > 0 ? sum : 0;
  });
}

/** The longest path that two breadth-first sweeps find. */
function diameter(local: SparseMatrix): number {
  const grow = overlapGrower(local);
  let from = 0;
  let depth = 0;
  for (let sweep = 0; sweep < 2; sweep++) {
    const { vertices, layerOf } = grow(Int32Array.of(from), local.rows);
    depth = layerOf.reduce((a, b) => Math.max(a, b));
    from = vertices[layerOf.indexOf(depth)];
  }
  return depth;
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
  const change = new Float64Array(widthOf(block) * vertices.length);
  cutConductance(block, vertices, local).forEach((conductance, k) => {
    change[widthOf(block) * k] = (re - 1) * conductance;
    if (block.complex) change[2 * k + 1] = im * conductance;
  });
  return { kept, matrix: add(local, diagonalMatrix(change, block.complex)) };
}
