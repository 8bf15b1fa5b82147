import { dot, type SparseMatrix } from '@schwarzkit/core';
import { multiply, product } from '@schwarzkit/linalg';
import { matrixOf } from '../entries.js';
import { divergence, eachSite, facesToNodes, gradient, nodesToFaces } from '../grids/staggering.js';
import { checked, type Overset, type SurfaceVector } from '../sets/overset.js';

/** The operators of a flow whose velocity lives on faces, on all the grids of a set at once. */
export class CGrid {
  readonly grad: SparseMatrix;
  readonly div: SparseMatrix;
  readonly toNodes: SparseMatrix;
  private readonly toFaces: SparseMatrix;
  /** f k × V, from vectors on nodes to faces. */
  private readonly turning: SparseMatrix;
  /** The faces between a rim and its ghosts. */
  private readonly outer: number[] = [];

  /** `coriolis` is the field of f. */
  constructor(
    private readonly set: Overset,
    coriolis: Float64Array,
  ) {
    const { grids, size, geometry } = set;
    this.grad = gradient(grids);
    this.div = divergence(grids);
    this.toNodes = facesToNodes(grids);
    this.toFaces = nodesToFaces(grids);
    const [x, up] = [new Float64Array(3), new Float64Array(3)];
    const cross = matrixOf(3 * size, 3 * size, (put) => {
      for (const k of set.nodes) {
        geometry.normal(set.position(k, x), up);
        for (let c = 0; c < 3; c++) {
          const [next, last] = [(c + 1) % 3, (c + 2) % 3];
          put(3 * k + c, 3 * k + last, coriolis[k] * up[next]);
          put(3 * k + c, 3 * k + next, -coriolis[k] * up[last]);
        }
      }
    });
    this.turning = product(this.toFaces, cross);
    eachSite(grids, 'faces', ({ grid, axis, along, face }) => {
      if (along < 0 || along === grid.cells[axis]) this.outer.push(face);
    });
  }

  /** A face field. `key` names it in errors. */
  sample(vector: SurfaceVector, key: string): Float64Array {
    const [x, value, direction] = [0, 1, 2].map(() => new Float64Array(3));
    const component = checked((at) => (vector(at, value), dot(value, direction)), key);
    const faces = new Float64Array(this.grad.rows);
    eachSite(this.set.grids, 'faces', ({ grid, axis, i, j, face }) => {
      grid.spacing(axis, i, j, direction);
      faces[face] = component(grid.place(i, j, x));
    });
    return faces;
  }

  /** f k × V. */
  coriolis(faces: Float64Array): Float64Array {
    return multiply(this.turning, multiply(this.toNodes, faces));
  }

  /**
   * A face field whose values on the nodes have gone from `before` to `after`. Only the change is interpolated, since
   * the way to the nodes and back would smooth the field in every step. The outermost faces are extrapolated afresh:
   * the nodes cannot see all that happens there, so nothing else would tie them to the other grids.
   */
  changed(faces: Float64Array, before: Float64Array, after: Float64Array): Float64Array {
    const [old, fresh] = [multiply(this.toFaces, before), multiply(this.toFaces, after)];
    const result = faces.map((value, k) => value + fresh[k] - old[k]);
    for (const face of this.outer) result[face] = fresh[face];
    return result;
  }
}
