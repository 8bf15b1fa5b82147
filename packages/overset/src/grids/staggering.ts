// Operators of the C grid, for grids whose arrays are stacked. Scalars and Cartesian vectors live on nodes. A face
// field holds the component along each axis, midway between nodes and out to the ghosts, one axis after the other.
import type { SparseMatrix } from '@schwarzkit/core';
import { matrixOf } from '../entries.js';
import { cubicWeights } from './cubic.js';
import type { StructuredGrid } from './structured-grid.js';

type Grids = readonly StructuredGrid[];

/** A node, or the face after it along `axis`. `along` is its index on that axis. */
interface Site {
  readonly grid: StructuredGrid;
  readonly axis: number;
  readonly i: number;
  readonly j: number;
  readonly along: number;
  readonly stride: number;
  /** Its places in a node field and in a face field. */
  readonly node: number;
  readonly face: number;
}

const nodeCount = (grids: Grids): number => grids.reduce((sum, { size }) => sum + size, 0);
const faceCount = (grids: Grids): number => grids[0].dimension * nodeCount(grids);

/** Visits every node, or every face, once for each axis. The indices of a face are fractional. */
export function eachSite(grids: Grids, on: 'nodes' | 'faces', visit: (site: Site) => void): void {
  const half = on === 'faces' ? 0.5 : 0;
  const size = nodeCount(grids);
  let offset = 0;
  for (const grid of grids) {
    for (let axis = 0; axis < grid.dimension; axis++) {
      const stride = grid.strides[axis];
      for (let across = 0; across <= grid.cells[1 - axis]; across++) {
        for (let along = half ? -1 : 0; along <= grid.cells[axis]; along++) {
          const node = offset + (axis === 0 ? grid.index(along, across) : grid.index(across, along));
          const [i, j] = axis === 0 ? [along + half, across] : [across, along + half];
          visit({ grid, axis, i, j, along, stride, node, face: axis * size + node });
        }
      }
    }
    offset += grid.size;
  }
}

/** κ grad, from nodes and ghosts to faces. */
export function gradient(grids: Grids, kappa: (x: Float64Array) => number = () => 1): SparseMatrix {
  const x = new Float64Array(3);
  return matrixOf(faceCount(grids), nodeCount(grids), (put) =>
    eachSite(grids, 'faces', ({ grid, axis, i, j, stride, node, face }) => {
      const weight = kappa(grid.place(i, j, x)) / grid.spacing(axis, i, j);
      put(face, node, -weight);
      put(face, node + stride, weight);
    }),
  );
}

/** div, from faces to nodes: what leaves the cell around a node, over its area. */
export function divergence(grids: Grids): SparseMatrix {
  return matrixOf(nodeCount(grids), faceCount(grids), (put) =>
    eachSite(grids, 'nodes', ({ grid, axis, i, j, stride, node, face }) => {
      const [di, dj] = axis === 0 ? [0.5, 0] : [0, 0.5];
      const area = grid.area(i, j);
      put(node, face, grid.width(axis, i + di, j + dj) / area);
      put(node, face - stride, -grid.width(axis, i - di, j - dj) / area);
    }),
  );
}

/** From faces to Cartesian vectors on nodes, by cubics along each axis. */
export function facesToNodes(grids: Grids): SparseMatrix {
  const [weights, direction] = [new Float64Array(4), new Float64Array(3)];
  return matrixOf(3 * nodeCount(grids), faceCount(grids), (put) =>
    eachSite(grids, 'nodes', ({ grid, axis, i, j, along, stride, node, face }) => {
      const first = face + stride * (cubicWeights(along - 0.5, -1, grid.cells[axis], weights) - along);
      grid.spacing(axis, i, j, direction);
      for (let c = 0; c < 3; c++) weights.forEach((w, k) => put(3 * node + c, first + k * stride, w * direction[c]));
    }),
  );
}

/** From Cartesian vectors on nodes to faces, by cubics along each axis. */
export function nodesToFaces(grids: Grids): SparseMatrix {
  const [weights, direction] = [new Float64Array(4), new Float64Array(3)];
  return matrixOf(faceCount(grids), 3 * nodeCount(grids), (put) =>
    eachSite(grids, 'faces', ({ grid, axis, i, j, along, stride, node, face }) => {
      const first = node + stride * (cubicWeights(along + 0.5, 0, grid.cells[axis], weights) - along);
      grid.spacing(axis, i, j, direction);
      for (let c = 0; c < 3; c++) weights.forEach((w, k) => put(face, 3 * (first + k * stride) + c, w * direction[c]));
    }),
  );
}
